package dev.waypost.internal.versioning;

import dev.waypost.Versioning;
import dev.waypost.internal.endpoint.VersionPolicy;
import dev.waypost.internal.request.RouteRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The parts of a request that can name a version. Each has a factory in {@link Versioning}. */
public enum VersionSource {
  PATH(VersionPolicy.PATH, "route value"),
  QUERY("query", "query value"),
  HEADER("header", "header"),
  MEDIA_TYPE(VersionPolicy.MEDIA_TYPE, "media type parameter");

  private static final Pattern DATA_SUBTYPE = Pattern.compile("(?i)\\*|plain|(.*\\+)?(json|xml)");

  /** As {@link VersionPolicy#location} gives it. */
  final String location;

  /** What a message calls it. */
  final String noun;

  VersionSource(String location, String noun) {
    this.location = location;
    this.noun = noun;
  }

  /** All that a request says under a name, to an endpoint that produces these types. */
  List<String> read(
      String name,
      Map<String, String> routeValues,
      RouteRequest request,
      List<MediaType> produced) {
    return switch (this) {
      case PATH -> Stream.ofNullable(routeValues.get(name)).toList();
      case QUERY -> request.query(name);
      case HEADER -> request.headers(name);
      case MEDIA_TYPE -> parameter(name, request, produced);
    };
  }

  private static List<String> parameter(
      String name, RouteRequest request, List<MediaType> produced) {
    request.decidedBy(HttpHeaders.ACCEPT);
    List<MediaType> acceptable = request.acceptable();
    List<MediaType> usable =
        acceptable.stream().filter(type -> canProduce(produced, type, acceptable.get(0))).toList();
    // With none usable, the answer is to be the 406, not a complaint about the version.
    for (MediaType type : usable.isEmpty() ? acceptable : usable) {
      if (type.getParameters().containsKey(name)) {
        return List.of(type.getParameters().get(name));
      }
    }
    request.decidedBy(HttpHeaders.CONTENT_TYPE);
    MediaType sent = request.contentType();
    return Stream.ofNullable(sent == null ? null : sent.getParameters().get(name)).toList();
  }

  /** A method that leaves its type open is taken to write the client's first choice, or data. */
  private static boolean canProduce(List<MediaType> produced, MediaType type, MediaType first) {
    boolean likely = type.equals(first) || DATA_SUBTYPE.matcher(type.getSubtype()).matches();
    return produced.isEmpty()
        ? likely
        : produced.stream()
            .anyMatch(own -> own.isCompatible(type) && (likely || !own.isWildcardSubtype()));
  }
}
