package dev.waypost.internal.links;

import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ExpansionException;
import dev.waypost.internal.template.HostTemplate;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.RequestHost;
import dev.waypost.routing.LinkException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The host of a link to one route.
 *
 * @param template null for a route that is on every host, whose link stays on the root's
 * @param name empty where there is no template
 * @param moved whether the link leaves the current request's host
 */
record LinkHost(@Nullable HostTemplate template, String name, boolean moved) {
  /** Settles the host's values: those given, else the current host's, else the current route's. */
  static LinkHost of(
      ParsedTemplate route, Map<String, @Nullable Object> values, LinkBuilder.Ambient ambient) {
    HostTemplate template = route.host();
    if (template == null) {
      return new LinkHost(null, "", false);
    }
    @Nullable String[] here = template.unchecked(ambient.host());
    Map<String, String> current = here == null ? ambient.values() : template.labels().toMap(here);
    Map<String, String> chosen = new HashMap<>();
    for (String name : template.labels().names()) {
      Object value = values.containsKey(name) ? values.get(name) : current.get(name);
      chosen.put(name, CaseFolding.fold(String.join(",", ParsedTemplate.texts(value))));
    }
    values.putAll(chosen);
    try {
      return new LinkHost(
          template, template.expand(chosen), here == null || !chosen.equals(current));
    } catch (ExpansionException e) {
      throw new LinkException(String.valueOf(e.getMessage()));
    }
  }

  /** One tenant's ids mean nothing to another, so a changed host value ends the reuse of values. */
  LinkBuilder.Ambient reusable(Map<String, ?> values, LinkBuilder.Ambient ambient) {
    boolean changed =
        template != null
            && template.labels().names().stream()
                .anyMatch(
                    own ->
                        ambient.values().containsKey(own)
                            && !CaseFolding.same(
                                ambient.values().getOrDefault(own, ""),
                                String.valueOf(values.get(own))));
    return changed ? new LinkBuilder.Ambient(Map.of(), ambient.request()) : ambient;
  }

  /** Where a request for the link would arrive, if the application's root is on this host. */
  RequestHost arrival(RequestHost root) {
    return template == null
        ? root
        : RequestHost.of(name, template.port() < 0 ? root.port() : template.port());
  }

  /** The application's root on this host. */
  String root(String root) {
    return template == null ? root : template.move(root, name);
  }
}
