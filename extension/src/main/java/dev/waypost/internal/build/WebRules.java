package dev.waypost.internal.build;

import dev.waypost.LetterCase;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.read.Mistakes;

/** The WAR's own URL rules, which respect letter case and know nothing of defaults. */
public interface WebRules {
  /** For an application that is not in a WAR, or in one with no {@code security-constraint}. */
  WebRules NONE =
      new WebRules() {
        @Override
        public boolean any() {
          return false;
        }

        @Override
        public void check(RouteEndpoint endpoint, LetterCase letterCase, Mistakes mistakes) {
          // There is no rule that could cover an endpoint in part.
        }
      };

  /** Whether there is a {@code security-constraint}. */
  boolean any();

  /** Notes a mistake if a rule covers only some of the endpoint's URLs. */
  void check(RouteEndpoint endpoint, LetterCase letterCase, Mistakes mistakes);
}
