package org.rivalsim.cluster.internal.net;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.rivalsim.InputException;

/** PKCS12 files: this node's key and certificate, and the authorities it trusts. */
record KeyStores(Path keyStore, Path trustStore, String password) implements Credentials {
  @Override
  public KeyManager[] keyManagers() {
    try {
      KeyStore store = open(keyStore);
      for (String alias : Collections.list(store.aliases())) {
        if (store.isKeyEntry(alias)) {
          return Credentials.keyManagersOf(store, password.toCharArray());
        }
      }
      throw new InputException(keyStore + " holds no private key");
    } catch (GeneralSecurityException failed) {
      throw unreadable(keyStore, failed);
    }
  }

  @Override
  public TrustManager[] trustManagers() {
    try {
      KeyStore store = open(trustStore);
      if (store.size() == 0) {
        throw new InputException(trustStore + " holds no certificate");
      }
      return Credentials.trustManagersOf(store);
    } catch (GeneralSecurityException failed) {
      throw unreadable(trustStore, failed);
    }
  }

  private KeyStore open(Path file) throws GeneralSecurityException {
    try {
      return KeyStore.getInstance(file.toFile(), password.toCharArray());
    } catch (IOException | IllegalArgumentException failed) {
      throw unreadable(file, failed);
    }
  }

  private static InputException unreadable(Path file, Exception cause) {
    return new InputException("Cannot open the store " + file + ": " + cause.getMessage());
  }

  /** Without the password. */
  @Override
  public String toString() {
    return "TLS with " + keyStore;
  }
}
