/** A small shop that shows how an application uses Waypost. */
@NullMarked
package dev.waypost.example;

import org.jspecify.annotations.NullMarked;
