package dev.waypost.internal.endpoint;

/**
 * Where a policy or resolver was declared, on the way to an endpoint.
 *
 * @param level its place among the endpoint's levels, outermost first
 * @param step 0 for the root class and all around it, 1 for that class's method, 2 for the class
 *     that this method returns if it is a locator, and so on
 */
public record ScopePosition(int level, int step) {
  public static final ScopePosition OUTERMOST = new ScopePosition(0, 0);

  /** How many locators have run before its class is reached. */
  public int depth() {
    return step / 2;
  }

  /**
   * How far a template is from here; the nearest that has a name gives its value. A method's own
   * template comes first. For a class that is its prefix and then its method's. The templates
   * further out follow, and last those further in.
   *
   * @param template 0 for the root class's, then one for each method
   */
  public int distance(int template) {
    int method = depth() + 1;
    if (template > method) {
      return template;
    }
    return step % 2 == 0 && template >= depth() ? template - depth() : method - template;
  }
}
