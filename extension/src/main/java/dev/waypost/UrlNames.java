package dev.waypost;

import java.util.Locale;

/**
 * Spells the names of controllers, actions and areas in URLs.
 *
 * <pre>{@code
 * app.urlNames(UrlNames.KEBAB_CASE);                    // /purchase-orders/awaiting-approval
 * app.urlNames(name -> name.toLowerCase(Locale.ROOT));  // /purchaseorders/awaitingapproval
 * }</pre>
 *
 * <p>The names in {@link Controller} and {@link ActionName} are not respelled, nor are route names.
 * {@link Links} and a route's defaults take the Java names; constraints see those of the URL.
 */
@FunctionalInterface
public interface UrlNames {
  /**
   * Lower case with hyphens: {@code HTMLReport} is {@code html-report}, {@code top10Items} is
   * {@code top10-items}.
   */
  UrlNames KEBAB_CASE = name -> words(name, "-");

  /** The same words as {@link #KEBAB_CASE}, with underscores. */
  UrlNames SNAKE_CASE = name -> words(name, "_");

  /**
   * Gives one path segment. It is called at deployment.
   *
   * @param javaName such as {@code PurchaseOrders} for {@code PurchaseOrdersController}
   */
  String of(String javaName);

  private static String words(String name, String separator) {
    String afterWord = "(?<=\\p{Ll})(?=\\p{Lu})";
    // A lone capital stays with its digit, as in B2B, and a plural with its acronym, as in IDs.
    String afterDigit = "(?<=\\d)(?=\\p{Lu}\\p{Ll}|\\p{Lu}{2}(?!\\p{Ll}))";
    String afterAcronym = "(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})(?!.s$|[^AI]s\\P{Ll})";
    return name.replaceAll(
            String.join("|", "[-_]+", afterWord, afterDigit, afterAcronym), separator)
        .toLowerCase(Locale.ROOT);
  }
}
