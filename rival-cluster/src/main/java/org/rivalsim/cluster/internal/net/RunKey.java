package org.rivalsim.cluster.internal.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.rivalsim.SimulationException;

/**
 * A throw-away key and its self-signed certificate. The nodes that a run starts all hold it, and
 * trust nothing else. It is only ever in memory and in the pipe from a parent to its child.
 */
final class RunKey implements Credentials {
  private static final char[] NO_PASSWORD = {};

  // The tags of DER (ITU-T X.690), and the identifiers that the certificate needs.
  private static final int INTEGER = 0x02;
  private static final int BIT_STRING = 0x03;
  private static final int OBJECT_IDENTIFIER = 0x06;
  private static final int UTF8_STRING = 0x0c;
  private static final int UTC_TIME = 0x17;
  private static final int GENERALIZED_TIME = 0x18;
  private static final int SEQUENCE = 0x30;
  private static final int SET = 0x31;
  private static final byte[] COMMON_NAME = HexFormat.of().parseHex("550403");
  private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("2a8648ce3d040302");

  private final byte[] privateKey;
  private final byte[] certificate;

  private RunKey(byte[] privateKey, byte[] certificate) {
    this.privateKey = privateKey;
    this.certificate = certificate;
  }

  static RunKey generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      return new RunKey(pair.getPrivate().getEncoded(), selfSigned(pair));
    } catch (GeneralSecurityException failed) {
      throw unusable(failed);
    }
  }

  /** Reads no further than the key's end. */
  static RunKey readFrom(InputStream pipe) throws IOException {
    DataInputStream in = new DataInputStream(pipe);
    byte[] privateKey = new byte[in.readUnsignedShort()];
    in.readFully(privateKey);
    byte[] certificate = new byte[in.readUnsignedShort()];
    in.readFully(certificate);
    return new RunKey(privateKey, certificate);
  }

  void writeTo(OutputStream pipe) throws IOException {
    DataOutputStream out = new DataOutputStream(pipe);
    for (byte[] part : List.of(privateKey, certificate)) {
      out.writeShort(part.length);
      out.write(part);
    }
    out.flush();
  }

  @Override
  public KeyManager[] keyManagers() {
    try {
      return Credentials.keyManagersOf(store(), NO_PASSWORD);
    } catch (GeneralSecurityException | IOException failed) {
      throw unusable(failed);
    }
  }

  @Override
  public TrustManager[] trustManagers() {
    try {
      return Credentials.trustManagersOf(store());
    } catch (GeneralSecurityException | IOException failed) {
      throw unusable(failed);
    }
  }

  private KeyStore store() throws GeneralSecurityException, IOException {
    // PKCS12 would spend thousands of hashes on protecting a store that is never written.
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    Certificate[] chain = {
      CertificateFactory.getInstance("X.509")
          .generateCertificate(new ByteArrayInputStream(certificate))
    };
    var key = KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(privateKey));
    store.setKeyEntry("run", key, NO_PASSWORD, chain);
    return store;
  }

  /** A version 1 certificate (RFC 5280, 4.1) that never expires. The JDK has no API to make one. */
  private static byte[] selfSigned(KeyPair pair) throws GeneralSecurityException {
    byte[] algorithm = der(SEQUENCE, der(OBJECT_IDENTIFIER, ECDSA_WITH_SHA256));
    byte[] commonName =
        der(SEQUENCE, der(OBJECT_IDENTIFIER, COMMON_NAME), text(UTF8_STRING, "rival-run"));
    byte[] name = der(SEQUENCE, der(SET, commonName));
    byte[] validity =
        der(SEQUENCE, text(UTC_TIME, "700101000000Z"), text(GENERALIZED_TIME, "99991231235959Z"));
    byte[] serial = der(INTEGER, new byte[] {1});
    byte[] signed =
        der(SEQUENCE, serial, algorithm, name, validity, name, pair.getPublic().getEncoded());
    Signature signer = Signature.getInstance("SHA256withECDSA");
    signer.initSign(pair.getPrivate());
    signer.update(signed);
    byte[] noUnusedBits = {0};
    return der(SEQUENCE, signed, algorithm, der(BIT_STRING, noUnusedBits, signer.sign()));
  }

  private static byte[] text(int tag, String text) {
    return der(tag, text.getBytes(US_ASCII));
  }

  /** A tag, a length below 65,536, and the contents. */
  private static byte[] der(int tag, byte[]... contents) {
    int length = 0;
    for (byte[] part : contents) {
      length += part.length;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    for (byte[] part : contents) {
      out.writeBytes(part);
    }
    return out.toByteArray();
  }

  private static SimulationException unusable(Exception cause) {
    return new SimulationException(
        "This Java cannot make a key for the nodes. Does it lack the module jdk.crypto.ec? "
            + cause,
        cause);
  }
}
