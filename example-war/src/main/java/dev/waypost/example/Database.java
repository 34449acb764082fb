package dev.waypost.example;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** Lets {@link Store} inject the server's entity manager, which follows the current transaction. */
@Dependent
public class Database {
  @Produces @PersistenceContext EntityManager entities;
}
