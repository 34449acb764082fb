package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.Route;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** A resource object is not written out as an entity, past its guards. */
class ResourceEntitiesIT extends HttpSuite {
  @Authorize
  public static class Vault {
    @GET
    public String getSecret() {
      return "gold";
    }
  }

  @Route("bank")
  @Produces("application/json")
  public static class Bank {
    @Route("object")
    public Object getVault() {
      return new Vault();
    }

    @Route("class")
    public Object getType() {
      return Vault.class;
    }

    @Route("response")
    public Response getResponse() {
      return Response.ok(new Vault()).build();
    }

    @Route("later")
    public CompletionStage<Object> getLater() {
      return CompletableFuture.supplyAsync(Vault::new);
    }

    @Route("map")
    public Object getMap() {
      return Map.of("a", 1);
    }

    @Path("located")
    public Object located() {
      return new Vault();
    }
  }

  @Route("item")
  @Produces("application/json")
  public static class Item {
    public String name = "pen";

    @GET
    public Item show() {
      return this;
    }
  }

  @Test
  void aResourceInAnyWrappingIsALogged500() {
    for (String path : List.of("object", "class", "response", "later")) {
      get("/bank/" + path).isProblem(500);
    }
    assertThat(log()).contains("Bank.getVault()", "Vault is a resource, not an entity");
  }

  @Test
  void ordinaryResultsAndLocatorsTypedObjectWork() {
    get("/bank/map").hasJson("{\"a\":1}");
    get("/item").hasJson("{\"name\":\"pen\"}");
    get("/bank/located").hasStatus(401);
  }
}
