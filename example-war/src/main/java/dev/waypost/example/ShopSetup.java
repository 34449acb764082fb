package dev.waypost.example;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.middleware.AccessLog;
import dev.waypost.middleware.BodyLimit;
import dev.waypost.middleware.ConditionalRequests;
import dev.waypost.middleware.ProblemDetails;
import dev.waypost.middleware.RequestId;
import dev.waypost.middleware.UnitOfWork;
import dev.waypost.pipeline.Middleware;
import dev.waypost.pipeline.Problem;
import dev.waypost.security.BasicScheme;
import dev.waypost.security.Guard;

/** The shop's pipeline, security and convention routes. Waypost finds this class by itself. */
public class ShopSetup implements WaypostSetup {
  private final Class<? extends Middleware> unitOfWork;

  /** For a Jakarta EE server, which has JTA. */
  public ShopSetup() {
    this(UnitOfWork.class);
  }

  /** For a host that starts transactions in another way. */
  public ShopSetup(Class<? extends Middleware> unitOfWork) {
    this.unitOfWork = unitOfWork;
  }

  @Override
  public void configure(AppBuilder app) {
    // A request passes these from top to bottom, and its answer from bottom to top.
    app.use(RequestId.create());
    app.use(AccessLog.create());
    app.use(new ServerTiming());
    app.use(
        ProblemDetails.create()
            .map(
                UnknownProductException.class,
                e -> Problem.of(400, "No product has the id " + e.productId() + ".")));
    app.use(BodyLimit.of(64 * 1024));
    // One transaction for a request's resolvers, policies and method.
    app.use(unitOfWork);
    app.use(
        ConditionalRequests.create()
            .tag(
                ProductsController.class,
                exchange -> exchange.resolved(Product.class).map(Product::version)));

    app.scheme("basic", BasicScheme.of("Shop", DemoAccounts::check));
    app.defaultScheme("basic");
    app.policy("own-account", new OwnAccount());
    // An endpoint that says nothing about its callers is closed, not open.
    app.fallback(Guard.roles("admin"));

    app.constraint("barcode", Barcodes::isValid);
    app.route("home", "").defaults("controller", "Home").defaults("action", "index");
    app.route("api", "{controller}/{id:int:min(1)?}");

    app.developmentMode(Boolean.getBoolean("shop.development"));
  }
}
