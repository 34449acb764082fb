/**
 * Creating classes through CDI, and offering Waypost's services to it. Loaded only where the CDI
 * API is.
 */
@NullMarked
package dev.waypost.internal.cdi;

import org.jspecify.annotations.NullMarked;
