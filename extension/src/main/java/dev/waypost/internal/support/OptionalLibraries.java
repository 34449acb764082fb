package dev.waypost.internal.support;

/** Looks for libraries that an application or its host may lack. */
public final class OptionalLibraries {
  public static final boolean SERVLET_API = isPresent("jakarta.servlet.ServletContext");

  private OptionalLibraries() {}

  public static boolean isPresent(String className) {
    try {
      Class.forName(className, false, OptionalLibraries.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** Stops deployment, with the coordinates to add, if a part's library is missing. */
  public static void require(Class<?> part, String className, String coordinates) {
    if (!isPresent(className)) {
      throw new IllegalStateException(
          part.getSimpleName() + " needs " + coordinates + ". Add it to the application.");
    }
  }
}
