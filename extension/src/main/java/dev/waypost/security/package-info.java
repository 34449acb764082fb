/** Who is calling, and what they may do. */
@NullMarked
package dev.waypost.security;

import org.jspecify.annotations.NullMarked;
