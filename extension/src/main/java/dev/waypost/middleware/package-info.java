/**
 * Stock middleware. Each part starts with a static factory and is immutable: its other methods
 * return changed copies.
 */
@NullMarked
package dev.waypost.middleware;

import org.jspecify.annotations.NullMarked;
