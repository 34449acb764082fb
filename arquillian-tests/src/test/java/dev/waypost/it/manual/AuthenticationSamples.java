package dev.waypost.it.manual;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.Apart;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.ApiKeyScheme;
import java.util.Map;
import java.util.Optional;

/** The samples of docs/authentication.md, which {@link ManualIT} calls. */
final class AuthenticationSamples {
  private AuthenticationSamples() {}

  @Apart
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      Map<String, Identity> owners = Map.of("demo", Identity.of("u-17", "customer"));
      app.scheme("key", ApiKeyScheme.of(key -> Optional.ofNullable(owners.get(key))));
      app.defaultScheme("key");
    }
  }
}
