/** A request as routing reads it, be it a real one, a link or a question. */
@NullMarked
package dev.waypost.internal.request;

import org.jspecify.annotations.NullMarked;
