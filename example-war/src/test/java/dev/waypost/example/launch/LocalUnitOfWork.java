package dev.waypost.example.launch;

import dev.waypost.pipeline.Around;
import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Inner;
import dev.waypost.pipeline.Placement;
import dev.waypost.pipeline.Problem;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;

/** What {@code UnitOfWork} does with JTA, for a resource-local entity manager. */
@Placement(beforeResolvers = true)
public class LocalUnitOfWork implements Around {
  @Override
  public void around(Exchange exchange, Inner inner) throws Exception {
    EntityTransaction transaction = exchange.context(EntityManager.class).getTransaction();
    transaction.begin();
    try {
      inner.run();
      if (exchange.exception().isEmpty() && exchange.response().getStatus() < 400) {
        transaction.commit();
      }
    } catch (PersistenceException e) {
      if (e instanceof OptimisticLockException || e.getCause() instanceof OptimisticLockException) {
        throw Problem.of(409, "Another request has changed this meanwhile.").toException();
      }
      throw e;
    } finally {
      if (transaction.isActive()) {
        transaction.rollback();
      }
    }
  }
}
