/** Records the setup, and builds and checks the table of endpoints. */
@NullMarked
package dev.waypost.internal.deploy;

import org.jspecify.annotations.NullMarked;
