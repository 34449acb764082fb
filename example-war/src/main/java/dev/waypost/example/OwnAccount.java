package dev.waypost.example;

import dev.waypost.pipeline.Identity;
import dev.waypost.security.AccessPolicy;

/**
 * Lets in an admin, or the customer whom the URL names. Resolvers run first, so a customer who is
 * refused still learns which ids exist.
 */
final class OwnAccount implements AccessPolicy {
  @Override
  public boolean allows(AccessPolicy.Call call) {
    Identity caller = call.caller();
    return caller.hasRole("admin")
        || call.resolved(Customer.class)
            .filter(customer -> customer.getAccount().equals(caller.getName()))
            .isPresent();
  }
}
