package com.example;

import dev.waypost.Controller;

@Controller
public class ProductsController {
  public String get(int id) {
    return "product " + id;
  }
}
