package dev.waypost.middleware;

import dev.waypost.internal.support.AsyncMethods;
import dev.waypost.internal.support.ErrorLog;
import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a request's resolvers, policies and method one JTA transaction, so that a resolved entity
 * is still managed when the method changes it. {@code @Transactional} and EJB methods join it.
 *
 * <pre>{@code
 * @Route("books/{id:long}") @Use(UnitOfWork.class)
 * public class Books {
 *   @Resolve("id") public Book load(long id) { return em.find(Book.class, id); }
 *   @PUT public void rename(@Resolved Book book, @Body String title) { book.setTitle(title); }
 * }
 * }</pre>
 *
 * <p>It begins after the role check, and commits before the response is written. An exception,
 * mapped or not, or a status from 400 up rolls it back. A failed commit is a logged 500, also if
 * the transaction had timed out or was marked for rollback. An optimistic-lock failure is a 409,
 * unless a mapper has chosen an answer below 500 for it.
 *
 * <p>A transaction does not follow work to another thread. For an asynchronous read it ends when
 * the method returns, and an asynchronous method that writes stops deployment. So does a host
 * without JTA.
 */
@Placement(beforeResolvers = true)
public final class UnitOfWork implements Around {
  private static final Exchange.Key<Boolean> BEGUN = Exchange.Key.named("unit of work");

  /** JPA's own, and those that its providers leave untranslated at a commit. */
  private static final Set<String> LOCK_FAILURES =
      Set.of(
          "jakarta.persistence.OptimisticLockException",
          "org.eclipse.persistence.exceptions.OptimisticLockException",
          "org.hibernate.StaleStateException",
          "org.hibernate.StaleObjectStateException");

  /** Causes can form a ring. */
  private static final int MAX_CAUSES = 32;

  private final JtaTransaction transaction;

  /** For the methods that deployment cannot check: in a branch, or behind an untyped locator. */
  private final Map<Method, Boolean> asynchronous = new ConcurrentHashMap<>();

  /**
   * Finds the host's transaction.
   *
   * @throws IllegalStateException on a host without JTA
   */
  public UnitOfWork() {
    this.transaction = JtaTransaction.find();
  }

  @Override
  public void around(Exchange exchange, Inner inner) throws Exception {
    if (exchange.get(BEGUN).isPresent()) {
      inner.run();
      return;
    }
    if (HeaderSyntax.isWrite(exchange.request())
        && asynchronous.computeIfAbsent(
            exchange.endpoint().orElseThrow().method(), AsyncMethods::isAsynchronous)) {
      throw asynchronousWrite();
    }
    exchange.put(BEGUN, true);
    transaction.begin();
    try {
      inner.run();
      finish(exchange);
    } catch (Exception e) {
      if (!isLockFailure(e)) {
        throw e;
      }
      throw conflict().toException();
    } finally {
      transaction.rollBackIfOpen();
    }
  }

  private void finish(Exchange exchange) {
    if (!exchange.hasResponse()) {
      if (HeaderSyntax.isWrite(exchange.request())) {
        throw asynchronousWrite();
      }
      commit();
      return;
    }
    int status = exchange.response().getStatus();
    Throwable mapped = exchange.exception().orElse(null);
    if (mapped == null && status < 400) {
      commit();
    } else if (status >= 500 && isLockFailure(mapped)) {
      throw conflict().toException();
    }
  }

  /** No mapper sees the cause, since it might make a success of it. */
  private void commit() {
    try {
      transaction.commit();
    } catch (Exception e) {
      throw isLockFailure(e) ? conflict().toException() : ErrorLog.failed("The commit failed", e);
    }
  }

  private static boolean isLockFailure(@Nullable Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .anyMatch(cause -> LOCK_FAILURES.contains(cause.getClass().getName()));
  }

  private static IllegalStateException asynchronousWrite() {
    return new IllegalStateException(
        "UnitOfWork cannot commit a write whose result is asynchronous. Return the result itself.");
  }

  private static Problem conflict() {
    return Problem.of(409, "Another request has changed this meanwhile. Read it again, and retry.");
  }
}
