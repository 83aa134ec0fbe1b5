package org.rivalsim.cluster.internal.net;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rivalsim.InputException;

/**
 * An address as a user wrote it.
 *
 * @param host a name, an IPv4 address, or an IPv6 address in brackets
 * @param port 0 for any free one
 */
record HostPort(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(\\[[0-9a-f.]*:[0-9a-f:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");
  private static final Pattern BARE_IPV6 = Pattern.compile("[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*");
  private static final Pattern NUMERIC = Pattern.compile("\\[.*|[\\d.]+");
  private static final int NO_PORT = -1;

  static HostPort parse(String text) {
    return parse(text, NO_PORT);
  }

  /** Reads HOST:PORT, or HOST alone. */
  static HostPort parse(String text, int usualPort) {
    String plain = text.strip().toLowerCase(Locale.ROOT);
    boolean bareIpv6 = BARE_IPV6.matcher(plain).matches();
    Matcher parts = FORM.matcher(bareIpv6 ? "[" + plain + "]" : plain);
    if (parts.matches()) {
      int port = parts.group(2) == null ? usualPort : Integer.parseInt(parts.group(2));
      if (port > 0xffff) {
        throw new InputException("'" + text + "' has a port above the last, 65535");
      } else if (port != NO_PORT) {
        return new HostPort(parts.group(1), port);
      }
    }
    String hint = bareIpv6 ? ". An IPv6 address goes in brackets, as in [::1]:7355" : "";
    throw new InputException(
        "'%s' is not an address of the form HOST:PORT%s"
            .formatted(text, plain.contains("%") ? ". It cannot have a zone, as in %eth0" : hint));
  }

  Optional<InetAddress> lookUp() {
    try {
      return Optional.of(InetAddress.getByName(host));
    } catch (UnknownHostException unknown) {
      return Optional.empty();
    }
  }

  InetAddress resolve() {
    return lookUp().orElseThrow(() -> new InputException("The host '" + host + "' is unknown"));
  }

  boolean isLoopback() {
    return lookUp().filter(InetAddress::isLoopbackAddress).isPresent();
  }

  /** Debian gives a machine's own name the address 127.0.1.1, but only on that machine. */
  boolean isMachineNameOnLoopback() {
    return !isNumeric()
        && !host.contains("localhost")
        && !host.contains("loopback")
        && isLoopback();
  }

  /** Whether a URI can hold the host as it is. A name with an underscore is one that it cannot. */
  boolean isUriName() {
    return !isNumeric() && URI.create("pekko://" + host + ":1").getHost() != null;
  }

  /** The host in a Pekko address, which is a URI, and is compared as text. */
  String canonicalHost() {
    return isUriName() ? host : numericHost();
  }

  String numericHost() {
    InetAddress address = resolve();
    String text = address.getHostAddress();
    return address instanceof Inet6Address ? "[" + text + "]" : text;
  }

  private boolean isNumeric() {
    return NUMERIC.matcher(host).matches();
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
