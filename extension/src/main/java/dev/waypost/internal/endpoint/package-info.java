/** The immutable table of endpoints, and their metadata. */
@NullMarked
package dev.waypost.internal.endpoint;

import org.jspecify.annotations.NullMarked;
