package dev.waypost.middleware;

import dev.waypost.internal.support.ErrorLog;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.util.logging.Level;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** The current thread's transaction. It keeps JTA's types out of a class that any host may load. */
final class JtaTransaction {
  private final UserTransaction host;

  private JtaTransaction(UserTransaction host) {
    this.host = host;
  }

  @SuppressWarnings("BanJNDI") // The name is fixed, and the host's own.
  static JtaTransaction find() {
    try {
      return new JtaTransaction(InitialContext.doLookup("java:comp/UserTransaction"));
    } catch (NamingException | NoClassDefFoundError missing) {
      // No cause: deployment reports only the innermost exception.
      throw new IllegalStateException(
          "UnitOfWork needs JTA, and this host has no java:comp/UserTransaction. Open a"
              + " resource-local EntityManager in an Around with @Placement(beforeResolvers = true),"
              + " as the manual's page on databases shows.");
    }
  }

  void begin() throws Exception {
    host.begin();
  }

  void commit() throws Exception {
    host.commit();
  }

  /** Throws nothing, so that it cannot hide why the request failed. */
  void rollBackIfOpen() {
    try {
      if (host.getStatus() != Status.STATUS_NO_TRANSACTION) {
        host.rollback();
      }
    } catch (Exception e) {
      ErrorLog.LOGGER.log(Level.SEVERE, "The rollback failed.", e);
    }
  }
}
