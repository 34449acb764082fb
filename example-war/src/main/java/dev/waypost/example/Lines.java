package dev.waypost.example;

import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;

/** An order's lines: {@code /customers/1/orders/1/lines}. */
@Route(parent = Orders.class, value = "{orderId:int:min(1)}/lines")
@Produces(MediaType.APPLICATION_JSON)
public class Lines {
  @Resolve("number")
  public Optional<Line> load(@Resolved Order order, int number) {
    return order.getLines().stream().filter(line -> line.getNumber() == number).findFirst();
  }

  @GET
  public List<Line> list(@Resolved Order order) {
    return order.getLines();
  }

  @GET
  @Route("{number:int:min(1)}")
  public Line get(@Resolved Line line) {
    return line;
  }
}
