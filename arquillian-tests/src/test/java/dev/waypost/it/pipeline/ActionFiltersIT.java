package dev.waypost.it.pipeline;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.Trait;
import dev.waypost.pipeline.ActionContext;
import dev.waypost.pipeline.ActionFilter;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Use;
import jakarta.annotation.Priority;
import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import jakarta.transaction.UserTransaction;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Action filters: their scopes, their powers, and their place among the container's own. */
class ActionFiltersIT extends HttpSuite {
  public static class TenantArgument implements ActionFilter {
    @Context HttpHeaders headers;

    @Override
    public Object around(ActionContext action) throws Exception {
      if (action.arguments().containsKey("tenant")) {
        action.setArgument("tenant", headers.getHeaderString("X-Tenant"));
      }
      return action.proceed();
    }
  }

  /** Wraps a text result in its class's name. */
  public abstract static class Wrap implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      Object result = action.proceed();
      return result instanceof String text && action.endpoint().template().contains("scopes")
          ? getClass().getName().replaceAll(".*\\$", "") + "(" + text + ")"
          : result;
    }
  }

  public static class Global extends Wrap {}

  public static class OnGroup extends Wrap {}

  public static class OnParent extends Wrap {}

  public static class OnClass extends Wrap {}

  public static class OnMethod extends Wrap {}

  public static class Retry implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      try {
        return action.proceed();
      } catch (IOException first) {
        return action.proceed();
      } finally {
        action.exchange().responseHeaders().add("X-Finally", "ran");
      }
    }
  }

  /** Answers in the method's place, with the kind of result that the query names. */
  public static class Substitute implements ActionFilter {
    @Override
    public Object around(ActionContext action) throws Exception {
      return switch (action.exchange().request().getUriInfo().getRequestUri().getQuery()) {
        case "response" -> Response.status(202).entity(Map.of("by", "filter")).build();
        case "entity" -> Map.of("by", "filter");
        default -> {
          try {
            action.setArgument("id", "not a number");
            yield action.proceed();
          } catch (IllegalArgumentException refused) {
            yield Map.of("refused", refused.getMessage());
          }
        }
      };
    }
  }

  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      app.filter(Global.class).filter(TenantArgument.class);
      app.group("", group -> group.add(Parent.class).filter(OnGroup.class));
    }
  }

  @Route("scopes")
  @Use(OnParent.class)
  public static class Parent {}

  @Route(parent = Parent.class, value = "child")
  @Use(OnClass.class)
  public static class Child {
    @GET
    @Use(OnMethod.class)
    public String all() {
      return "m";
    }

    @GET
    @Route("fewer")
    @Use(without = {Global.class, OnParent.class})
    public String fewer() {
      return "m";
    }
  }

  @Path("plain-scopes")
  @Use(OnClass.class)
  public static class Plain {
    @GET
    public String get(@QueryParam("tenant") String tenant) {
      return tenant;
    }
  }

  @Provider
  public static class Unreachable implements ExceptionMapper<IOException> {
    @Override
    public Response toResponse(IOException failure) {
      return Response.status(502).entity(failure.getMessage()).build();
    }
  }

  public record Item(int id) {}

  @Route("actions")
  public static class Actions {
    private int calls;

    @GET
    @Route("tenant")
    public String tenant(@DefaultValue("") String tenant) {
      return tenant;
    }

    @GET
    @Route("flaky/{failures}")
    @Use(Retry.class)
    public String flaky(@Min(0) int failures) throws IOException {
      if (++calls <= failures) {
        throw new IOException("flaky");
      }
      return "call " + calls;
    }

    @GET
    @Route("item/{id}")
    @Use(Substitute.class)
    @Produces("application/json")
    public Item item(int id) {
      return new Item(id);
    }

    @GET
    @Route("list/{id}")
    @Use(Substitute.class)
    @Produces("application/json")
    public List<Item> list(int id) {
      return List.of(new Item(id));
    }

    @GET
    @Route("void/{id}")
    @Use(Substitute.class)
    @Produces("application/json")
    public void nothing(int id) {}

    @GET
    @Route("stage/{id}")
    @Use(Substitute.class)
    @Produces("application/json")
    public CompletionStage<Item> stage(int id) {
      return CompletableFuture.completedStage(new Item(id));
    }

    @GET
    @Route("suspended/{id}")
    @Use(Substitute.class)
    @Produces("application/json")
    public void suspended(int id, @Suspended AsyncResponse response) {
      response.resume(new Item(id));
    }
  }

  @Needs(Trait.JAKARTA_EE)
  public static class Managed {
    @ApplicationScoped
    public static class InTransaction implements ActionFilter {
      @Inject UserTransaction transaction;

      @Override
      public Object around(ActionContext action) throws Exception {
        transaction.begin();
        try {
          Object result = action.proceed();
          transaction.commit();
          return result;
        } finally {
          if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
            transaction.rollback();
          }
        }
      }
    }

    @InterceptorBinding
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.TYPE, ElementType.METHOD})
    public @interface Intercepted {}

    @Interceptor
    @Intercepted
    @Priority(Interceptor.Priority.APPLICATION)
    public static class Interception {
      @AroundInvoke
      Object around(InvocationContext call) throws Exception {
        return "Interceptor(" + call.proceed() + ")";
      }
    }

    static String state(TransactionSynchronizationRegistry transactions) {
      return transactions.getTransactionKey() == null ? "none" : "transaction";
    }

    @Route("cdi-scopes")
    @RequestScoped
    @Intercepted
    public static class Bean {
      @Resource TransactionSynchronizationRegistry transactions;

      @GET
      @Route("own")
      @Transactional
      public String own() {
        return state(transactions);
      }

      @GET
      @Route("none")
      public String none() {
        return state(transactions);
      }

      @GET
      @Route("filtered")
      @Use(InTransaction.class)
      public String filtered() {
        return state(transactions);
      }

      @GET
      @Route("failing")
      @Use(InTransaction.class)
      public String failing(@Context Exchange exchange) {
        transactions.registerInterposedSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {}

              @Override
              public void afterCompletion(int status) {
                exchange.responseHeaders().add("X-Rolled-Back", status == Status.STATUS_ROLLEDBACK);
              }
            });
        throw new NotFoundException();
      }
    }

    @Route("ejb-scopes")
    @Stateless
    @Intercepted
    public static class Ejb {
      @Resource TransactionSynchronizationRegistry transactions;

      @GET
      @Route("own")
      public String own() {
        return state(transactions);
      }

      @GET
      @Route("mandatory")
      @Use(InTransaction.class)
      @TransactionAttribute(TransactionAttributeType.MANDATORY)
      public String mandatory() {
        return state(transactions);
      }

      @GET
      @Route("gone")
      public String gone() {
        throw new WebApplicationException(410);
      }
    }
  }

  @Test
  void filtersNestFromGlobalToTheMethod() {
    get("/scopes/child").hasBody("Global(OnGroup(OnParent(OnClass(OnMethod(m)))))");
  }

  @Test
  void aScopeSwitchesOffOuterFilters() {
    get("/scopes/child/fewer").hasBody("OnGroup(OnClass(m))");
  }

  @Test
  void anInjectedFilterSetsAnArgument() {
    request("GET", "/actions/tenant?tenant=south")
        .header("X-Tenant", "north")
        .send()
        .hasBody("north");
    request("GET", "/plain-scopes")
        .header("X-Tenant", "north")
        .send()
        .hasBody("Global(OnClass(north))");
  }

  @Test
  void aFilterRetriesAndItsFinallyRuns() {
    get("/actions/flaky/1").hasBody("call 2").hasHeader("X-Finally", "ran");
  }

  @Test
  void anExceptionPassesThroughFiltersToItsMapper() {
    get("/actions/flaky/2").hasStatus(502).hasBody("flaky").hasHeader("X-Finally", "ran");
  }

  @Test
  void filtersRunOnlyAfterValidation() {
    get("/actions/flaky/-1").isProblem(400).hasNoHeader("X-Finally");
  }

  @ParameterizedTest
  @ValueSource(strings = {"item", "list", "void", "stage", "suspended"})
  void aFilterAnswersWhateverTheMethodReturns(String kind) {
    get("/actions/" + kind + "/1?response").hasStatus(202).hasJson("{\"by\":\"filter\"}");
    get("/actions/" + kind + "/1?entity").hasStatus(200).hasJson("{\"by\":\"filter\"}");
  }

  @Test
  void anArgumentOfTheWrongTypeIsRefused() {
    get("/actions/item/1?wrong")
        .hasJson("/refused", "The parameter `id` of Actions.item(int) has the type int.");
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void interceptorsAndTransactionsStayInsideTheFilters() {
    get("/cdi-scopes/own").hasBody("Global(Interceptor(transaction))");
    get("/cdi-scopes/none").hasBody("Global(Interceptor(none))");
    get("/ejb-scopes/own").hasBody("Global(Interceptor(transaction))");
    get("/ejb-scopes/gone").isProblem(410);
  }

  @Test
  @Needs(Trait.JAKARTA_EE)
  void aFilterHoldsATransaction() {
    get("/cdi-scopes/filtered").hasBody("Global(Interceptor(transaction))");
    get("/ejb-scopes/mandatory").hasBody("Global(Interceptor(transaction))");
    get("/cdi-scopes/failing").hasStatus(404).hasHeader("X-Rolled-Back", "true");
  }
}
