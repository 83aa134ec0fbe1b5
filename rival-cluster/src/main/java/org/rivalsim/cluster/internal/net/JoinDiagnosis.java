package org.rivalsim.cluster.internal.net;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** Finds how far a call to a seed gets. Pekko only keeps trying, and does not say. */
final class JoinDiagnosis {
  private static final int PATIENCE_MILLIS = 3000;

  private JoinDiagnosis() {}

  static String of(Endpoint self, HostPort seed) {
    Optional<InetAddress> address = seed.lookUp();
    if (address.isEmpty()) {
      return "The host '" + seed.host() + "' is unknown.";
    }
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(address.get(), seed.port()), PATIENCE_MILLIS);
      socket.setSoTimeout(PATIENCE_MILLIS);
      Optional<String> refusal =
          self.credentials == null ? Optional.empty() : shakeHands(socket, seed, self.credentials);
      return refusal.orElse(
          "%s takes connections, but no answer comes. Check that its --listen is written just so, %sand that it can reach this node at %s."
              .formatted(
                  seed,
                  self.credentials == null ? "that it does without TLS, " : "",
                  self.advertised.port() == 0 ? self.advertised.host() : self));
    } catch (ConnectException refused) {
      return "Nothing listens at %s (%s).".formatted(seed, refused.getMessage());
    } catch (IOException | GeneralSecurityException failed) {
      return "%s cannot be reached (%s).".formatted(seed, failed.getMessage());
    }
  }

  /** Empty if each side accepts the other's certificate. */
  private static Optional<String> shakeHands(Socket socket, HostPort seed, Credentials credentials)
      throws IOException, GeneralSecurityException {
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(credentials.keyManagers(), credentials.trustManagers(), null);
    try (var tls =
        (SSLSocket)
            context.getSocketFactory().createSocket(socket, seed.host(), seed.port(), true)) {
      try {
        tls.startHandshake();
      } catch (IOException failed) {
        if (failed.getCause() instanceof CertificateException untrusted) {
          return Optional.of(
              "This node does not trust the certificate of %s (%s)."
                  .formatted(seed, Remoting.rootOf(untrusted).getMessage()));
        }
        return Optional.of(
            "%s does not use TLS, or refuses this node's certificate.".formatted(seed));
      }
      return hangsUp(tls)
          ? Optional.of(seed + " refuses this node's certificate.")
          : Optional.empty();
    }
  }

  /** In TLS 1.3 a server judges the client after the client's handshake has ended. */
  private static boolean hangsUp(SSLSocket tls) {
    try {
      return tls.getInputStream().read() < 0;
    } catch (IOException failed) {
      return !(failed instanceof SocketTimeoutException);
    }
  }
}
