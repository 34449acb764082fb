package dev.waypost.example;

import java.util.Locale;
import java.util.regex.Pattern;

/** EAN-13 barcodes, whose last digit checks the others. */
final class Barcodes {
  private static final Pattern DIGITS = Pattern.compile("[0-9]{13}");

  private Barcodes() {}

  static boolean isValid(String text) {
    return DIGITS.matcher(text).matches() && text.charAt(12) - '0' == checkDigit(text);
  }

  /** A barcode from the range that is kept for a shop's own use. */
  static String forProduct(int id) {
    String digits = String.format(Locale.ROOT, "20%010d", id);
    return digits + checkDigit(digits);
  }

  private static int checkDigit(String digits) {
    int sum = 0;
    for (int i = 0; i < 12; i++) {
      sum += (digits.charAt(i) - '0') * (i % 2 == 0 ? 1 : 3);
    }
    return Math.floorMod(-sum, 10);
  }
}
