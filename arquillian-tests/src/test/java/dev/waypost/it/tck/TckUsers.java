package dev.waypost.it.tck;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;

/** Adds the TCK's two users to Payara's file realm, in memory. A password is its user's name. */
@WebListener
public class TckUsers implements ServletContextListener {
  static final String DIRECTOR = "j2ee";
  static final String GUEST = "javajoe";

  @Override
  public void contextInitialized(ServletContextEvent event) {
    // Payara maps each group to the role of the same name.
    add(DIRECTOR, "DIRECTOR");
    add(GUEST, "OTHERROLE");
  }

  @Override
  public void contextDestroyed(ServletContextEvent event) {
    call("removeUser", new Class<?>[] {String.class}, DIRECTOR);
    call("removeUser", new Class<?>[] {String.class}, GUEST);
  }

  private static void add(String user, String... groups) {
    Class<?>[] types = {String.class, char[].class, String[].class};
    call("addUser", types, user, user.toCharArray(), groups);
  }

  private static void call(String method, Class<?>[] types, Object... arguments) {
    try {
      Class<?> realms = Class.forName("com.sun.enterprise.security.auth.realm.Realm");
      Object realm = realms.getMethod("getInstance", String.class).invoke(null, "file");
      realm.getClass().getMethod(method, types).invoke(realm, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
