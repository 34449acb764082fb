/** Turning the text of a URL into arguments. */
@NullMarked
package dev.waypost.internal.binding;

import org.jspecify.annotations.NullMarked;
