package dev.waypost.internal.template;

/** The reasons to refuse a path. None repeats any of the client's text. */
enum PathFault {
  TOO_LONG("The path is longer than " + RequestPath.MAX_LENGTH + " characters."),
  TOO_DEEP("The path has more than " + RequestPath.MAX_SEGMENTS + " segments."),
  BAD_ESCAPE("The path has a percent sign that is not followed by two hexadecimal digits."),
  BAD_UTF8("The path is not valid UTF-8."),
  NUL("The path has a NUL character."),
  DOT_SEGMENT("The path has a dot segment."),
  MISROOTED("The path does not start with the plain spelling of the application's root.");

  private final String reason;

  PathFault(String reason) {
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
