package dev.waypost.internal.template;

import java.util.List;

/**
 * The one meaning of "ignoring case" in routing. Unlike {@link String#equalsIgnoreCase}, no letter
 * outside ASCII equals one inside it, so a dotless i or a Kelvin sign cannot spell a literal.
 */
public final class CaseFolding {
  private CaseFolding() {}

  static char fold(char c) {
    if (c < 0x80) {
      return c >= 'A' && c <= 'Z' ? (char) (c + ('a' - 'A')) : c;
    }
    char folded = Character.toLowerCase(Character.toUpperCase(c));
    return folded < 0x80 ? c : folded;
  }

  /** The spelling that stands for all that are the {@link #same}. */
  public static String fold(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = fold(chars[i]);
    }
    return new String(chars);
  }

  /** Whether two texts differ in letter case at most. */
  public static boolean same(String a, String b) {
    return a.equals(b) || (a.length() == b.length() && occursAt(a, 0, b));
  }

  /** The text must reach at least to {@code at + word.length()}. */
  static boolean occursAt(String text, int at, String word) {
    for (int i = 0; i < word.length(); i++) {
      char a = text.charAt(at + i);
      char b = word.charAt(i);
      if (a != b && fold(a) != fold(b)) {
        return false;
      }
    }
    return true;
  }

  public static int indexOf(List<String> names, String name) {
    for (int i = 0; i < names.size(); i++) {
      if (same(names.get(i), name)) {
        return i;
      }
    }
    return -1;
  }

  /** A hash that is equal for texts that are the {@link #same}. */
  static int hash(String text) {
    int hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = hashAscii(hash, fold(text.charAt(i)));
    }
    return hash;
  }

  /** One step of {@link #hash}. An ASCII character need not be folded first. */
  static int hashAscii(int hash, char c) {
    return 31 * hash + (c | 0x20);
  }
}
