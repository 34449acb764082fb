package dev.waypost.explorer;

/** Builds a page from fixed markup, in which each {@code $} takes a value as text. */
final class HtmlBuilder {
  private final StringBuilder out = new StringBuilder();

  /** A value may stand in an element, or in an attribute within quotes. */
  void add(String markup, Object... values) {
    int from = 0;
    for (Object value : values) {
      int at = markup.indexOf('$', from);
      out.append(markup, from, at);
      escape(value.toString());
      from = at + 1;
    }
    out.append(markup, from, markup.length());
  }

  private void escape(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"' -> out.append("&quot;");
        case '\'' -> out.append("&#39;");
        default -> out.append(c);
      }
    }
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
