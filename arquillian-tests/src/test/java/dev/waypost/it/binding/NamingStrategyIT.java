package dev.waypost.it.binding;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.waypost.Route;
import dev.waypost.it.host.Apart;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Trait;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.config.PropertyNamingStrategy;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Violations are named as the application's own JSON settings name the fields. */
class NamingStrategyIT extends HttpSuite {
  @Apart
  @Provider
  public static class SnakeJackson implements ContextResolver<ObjectMapper> {
    @Override
    public ObjectMapper getContext(Class<?> type) {
      return new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    }
  }

  @Apart
  @Provider
  public static class SnakeJsonb implements ContextResolver<Jsonb> {
    @Override
    public Jsonb getContext(Class<?> type) {
      return JsonbBuilder.create(
          new JsonbConfig()
              .withPropertyNamingStrategy(PropertyNamingStrategy.LOWER_CASE_WITH_UNDERSCORES));
    }
  }

  public static class Line {
    @Min(1)
    public int unitPrice;
  }

  public static class Order {
    public List<@Valid Line> orderLines;
  }

  @Route("orders")
  public static class Orders {
    @POST
    public void post(@Valid Order order) {}
  }

  @Override
  protected App app() {
    return super.app().add(host().has(Trait.JAKARTA_EE) ? SnakeJsonb.class : SnakeJackson.class);
  }

  @Test
  void aViolationHasTheNamesThatTheClientSent() {
    post("/orders", "{\"order_lines\":[{\"unit_price\":1}]}").hasStatus(204);
    post("/orders", "{\"order_lines\":[{\"unit_price\":0}]}")
        .isProblem(400)
        .hasJson("/errors/0/field", "order_lines[0].unit_price");
  }
}
