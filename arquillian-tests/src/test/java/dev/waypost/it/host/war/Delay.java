package dev.waypost.it.host.war;

import java.util.concurrent.Executor;

/**
 * Runs a task later, on a new thread. The JDK's delayed executor will not do: its one timer keeps
 * the class loader of the first WAR to use it, and GlassFish's CDI then resumes no other's request.
 */
public record Delay(long millis) implements Executor {
  @Override
  public void execute(Runnable task) {
    new Thread(
            () -> {
              try {
                Thread.sleep(millis);
                task.run();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            })
        .start();
  }
}
