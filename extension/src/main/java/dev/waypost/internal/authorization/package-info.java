/** Guards and schemes: reading, checking and enforcing. */
@NullMarked
package dev.waypost.internal.authorization;

import org.jspecify.annotations.NullMarked;
