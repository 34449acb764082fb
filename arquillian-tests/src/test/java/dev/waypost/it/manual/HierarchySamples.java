package dev.waypost.it.manual;

import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import java.util.Map;
import java.util.Optional;

/** The samples of docs/hierarchy.md, which {@link ManualIT} calls. */
final class HierarchySamples {
  private HierarchySamples() {}

  public record Portfolio(Map<Integer, String> accounts) {}

  @Route("portfolios")
  @Authorize(roles = "customer")
  public static class Portfolios {
    private final Map<Integer, Portfolio> store = Map.of(1, new Portfolio(Map.of(11, "savings")));

    @Resolve("portfolioId")
    public Optional<Portfolio> load(int portfolioId) {
      return Optional.ofNullable(store.get(portfolioId));
    }
  }

  @Route(parent = Portfolios.class, value = "{portfolioId:int}/accounts")
  public static class Accounts {
    @GET
    public String list(@Resolved Portfolio portfolio) {
      return String.join(", ", portfolio.accounts().values());
    }
  }

  @Route("statements")
  @Route(parent = Portfolios.class, value = "{portfolioId:int}/statements")
  public static class Statements {
    @GET
    public String list(@Resolved Optional<Portfolio> portfolio) {
      return portfolio.isPresent() ? "of one portfolio" : "of all";
    }
  }
}
