package dev.waypost.middleware;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** IPv4 and IPv6 ranges in CIDR notation. Nothing here looks up a name. */
final class AddressRanges {
  private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
  private static final Pattern IPV6 = Pattern.compile("[0-9A-Fa-f]{0,4}:[0-9A-Fa-f:.]{1,44}");
  private static final Pattern CIDR = Pattern.compile("([^/]*)(?:/([0-9]{1,3}))?");

  private final List<Range> ranges;

  AddressRanges(String... ranges) {
    if (ranges.length == 0) {
      throw new IllegalArgumentException("Give at least one address or range, such as 10.0.0.0/8.");
    }
    this.ranges = Arrays.stream(ranges).map(AddressRanges::range).toList();
  }

  boolean contains(InetAddress address) {
    byte[] bytes = address.getAddress();
    BigInteger value = new BigInteger(1, bytes);
    return ranges.stream()
        .anyMatch(
            range ->
                range.bytes == bytes.length
                    && value.shiftRight(range.hostBits).equals(range.network));
  }

  /** Reads a literal address. An IPv4 address mapped into IPv6 comes back as IPv4. */
  static Optional<InetAddress> address(String text) {
    boolean ipv4 = IPV4.matcher(text).matches();
    if (!ipv4 && !IPV6.matcher(text).matches()) {
      return Optional.empty();
    }
    try {
      // In brackets, a malformed literal is refused and not taken for a host name.
      return Optional.of(InetAddress.getAllByName(ipv4 ? text : "[" + text + "]")[0]);
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }

  private static Range range(String text) {
    Matcher parts = CIDR.matcher(text);
    Optional<InetAddress> address = parts.matches() ? address(parts.group(1)) : Optional.empty();
    if (address.isEmpty()) {
      throw mistake(
          text, "Write it like 10.0.0.0/8 or 2001:db8::/32; host names are not looked up.");
    }
    byte[] bytes = address.get().getAddress();
    int bits = bytes.length * Byte.SIZE;
    int hostBits = parts.group(2) == null ? 0 : bits - Integer.parseInt(parts.group(2));
    if (hostBits < 0) {
      throw mistake(text, "Its prefix can have at most " + bits + " bits.");
    }
    BigInteger value = new BigInteger(1, bytes);
    BigInteger network = value.shiftRight(hostBits);
    if (!network.shiftLeft(hostBits).equals(value)) {
      throw mistake(
          text, "It has bits set after its prefix: clear them, or drop the prefix length.");
    }
    return new Range(bytes.length, network, hostBits);
  }

  private static IllegalArgumentException mistake(String text, String fix) {
    return new IllegalArgumentException("\"" + text + "\" is not an address range. " + fix);
  }

  private record Range(int bytes, BigInteger network, int hostBits) {}
}
