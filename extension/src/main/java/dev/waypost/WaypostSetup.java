package dev.waypost;

/**
 * Configures an application. In a WAR the one implementation is found and created by the container;
 * elsewhere, hand it to {@link WaypostFeature#of}.
 *
 * <pre>{@code
 * public class ShopSetup implements WaypostSetup {
 *   public void configure(AppBuilder app) {
 *     app.constraint("iban", Iban::isValid);
 *     app.route("api", "{controller}/{id?}");
 *   }
 * }
 * }</pre>
 */
@FunctionalInterface
public interface WaypostSetup {
  /** Called once, at deployment. The builder refuses changes afterwards. */
  void configure(AppBuilder app);
}
