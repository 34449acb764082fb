/** Reads, checks and converts the arguments of methods. */
@NullMarked
package dev.waypost.internal.binding;

import org.jspecify.annotations.NullMarked;
