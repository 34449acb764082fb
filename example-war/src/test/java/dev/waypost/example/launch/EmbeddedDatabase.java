package dev.waypost.example.launch;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.Map;
import org.glassfish.hk2.api.Factory;
import org.h2.jdbcx.JdbcConnectionPool;

/** Hibernate and an H2 database in memory, with one entity manager for each request. */
final class EmbeddedDatabase implements Factory<EntityManager> {
  private final EntityManagerFactory factory =
      Persistence.createEntityManagerFactory(
          "shop",
          Map.of(
              "jakarta.persistence.transactionType",
              "RESOURCE_LOCAL",
              "jakarta.persistence.nonJtaDataSource",
              JdbcConnectionPool.create("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1", "", "")));

  @Override
  public EntityManager provide() {
    return factory.createEntityManager();
  }

  @Override
  public void dispose(EntityManager entities) {
    entities.close();
  }
}
