/** Records what a {@code WaypostSetup} declares. */
@NullMarked
package dev.waypost.internal.setup;

import org.jspecify.annotations.NullMarked;
