package dev.waypost.it.host.war;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.logging.ConsoleHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Keeps a JVM's log as text, in entries of the form {@code LEVEL logger: message}. */
public final class LogTap extends Handler {
  private final StringBuffer text = new StringBuffer();
  private final Formatter formatter = new SimpleFormatter();

  private LogTap() {}

  /** Takes the console's place on the root logger. */
  public static LogTap install() {
    Logger root = Logger.getLogger("");
    for (Handler handler : root.getHandlers()) {
      if (handler instanceof ConsoleHandler) {
        root.removeHandler(handler);
      }
    }
    LogTap tap = new LogTap();
    root.addHandler(tap);
    return tap;
  }

  /** An exception and its causes, one after another, without stack frames. */
  public static String messages(Throwable thrown) {
    StringBuilder messages = new StringBuilder();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
      messages.append(cause).append('\n');
    }
    return messages.toString();
  }

  public int length() {
    return text.length();
  }

  public String from(int offset) {
    return text.substring(offset);
  }

  @Override
  public void publish(LogRecord entry) {
    StringWriter trace = new StringWriter();
    if (entry.getThrown() != null) {
      entry.getThrown().printStackTrace(new PrintWriter(trace));
    }
    text.append(
        "%s %s: %s\n%s"
            .formatted(
                entry.getLevel().getName(),
                entry.getLoggerName(),
                formatter.formatMessage(entry),
                // The frames below the first few are the server's own.
                trace.toString().replaceAll("((?:\t+at .*+\\R){12})(?:\t+at .*+\\R)++", "$1")));
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    Logger.getLogger("").removeHandler(this);
  }
}
