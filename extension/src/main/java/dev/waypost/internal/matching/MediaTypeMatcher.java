package dev.waypost.internal.matching;

import dev.waypost.internal.request.RouteRequest;
import dev.waypost.internal.template.ValueParsers;
import jakarta.ws.rs.core.MediaType;
import java.util.List;

/** How well a request fits {@code @Consumes} and {@code @Produces}. Lower is better. */
final class MediaTypeMatcher {
  static final int NO_FIT = Integer.MAX_VALUE;
  private static final int ANY = 2;

  private MediaTypeMatcher() {}

  static int consumes(List<MediaType> declared, RouteRequest request) {
    if (declared.isEmpty()) {
      return ANY;
    }
    MediaType sent = request.contentType();
    // As in JAX-RS, a request that states no type fits everything; here, less well than "any".
    return sent == null ? ANY + 1 : best(declared, sent);
  }

  static int produces(List<MediaType> declared, RouteRequest request) {
    List<MediaType> acceptable = request.acceptable();
    for (int i = 0; i < acceptable.size(); i++) {
      int fit = declared.isEmpty() ? ANY : best(declared, acceptable.get(i));
      if (fit != NO_FIT) {
        return i * (ANY + 1) + fit;
      }
    }
    return NO_FIT;
  }

  /** The server's own preference, which settles what the client leaves open. Higher is better. */
  static double quality(List<MediaType> declared) {
    double best = declared.isEmpty() ? 1 : 0;
    for (MediaType type : declared) {
      Double quality = ValueParsers.toDouble(type.getParameters().getOrDefault("qs", "1"));
      best = Math.max(best, quality == null ? 1 : quality);
    }
    return best;
  }

  private static int best(List<MediaType> declared, MediaType type) {
    int best = NO_FIT;
    for (MediaType candidate : declared) {
      if (candidate.isCompatible(type)) {
        best =
            Math.min(
                best, candidate.isWildcardType() ? ANY : candidate.isWildcardSubtype() ? 1 : 0);
      }
    }
    return best;
  }
}
