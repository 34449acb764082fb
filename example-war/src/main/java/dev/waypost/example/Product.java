package dev.waypost.example;

import java.math.BigDecimal;

/** Something that the shop sells. */
public record Product(int id, String barcode, String name, BigDecimal price) {}
