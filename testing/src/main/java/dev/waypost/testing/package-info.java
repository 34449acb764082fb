/** Support for testing an application. Keep this JAR in test scope. */
@NullMarked
package dev.waypost.testing;

import org.jspecify.annotations.NullMarked;
