/** The immutable table of endpoints, which is built at deployment and read by every request. */
@NullMarked
package dev.waypost.internal.model;

import org.jspecify.annotations.NullMarked;
