package dev.waypost.example;

import dev.waypost.Controller;
import dev.waypost.Links;
import dev.waypost.Resolve;
import dev.waypost.Resolved;
import dev.waypost.Route;
import dev.waypost.pipeline.Problem;
import dev.waypost.rest.Page;
import dev.waypost.rest.Paging;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.inject.Inject;
import jakarta.validation.Valid;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;

/** The catalogue, by convention: a method's name gives its verb, and its parameters its URL. */
@Controller
@Produces(MediaType.APPLICATION_JSON)
public class ProductsController {
  private static final Paging PAGING = Paging.of(20);

  @Inject Store store;

  /** Runs before each action whose URL has an id. */
  @Resolve("id")
  public Product load(int id) {
    return store.product(id).orElseThrow(ProductsController::noSuchProduct);
  }

  /** {@code GET /products?page=2&pageSize=10} */
  @AllowAnonymous
  public Response getAll(@Context UriInfo uri) {
    Page page = PAGING.read(uri);
    return page.response(store.products(page.skip(), page.take()), store.productCount());
  }

  /** {@code GET /products?name=pen} */
  @AllowAnonymous
  public List<Product> getByName(String name) {
    return store.productsNamed(name);
  }

  /** {@code GET /products/1} */
  @AllowAnonymous
  public Product get(@Resolved Product product) {
    return product;
  }

  /** {@code GET /products/2000000000015}. A wrong check digit never gets here. */
  @AllowAnonymous
  @Route("products/{barcode:barcode}")
  public Product getByBarcode(String barcode) {
    return store.productWith(barcode).orElseThrow(ProductsController::noSuchProduct);
  }

  /** {@code POST /products} */
  @Authorize(roles = "admin")
  @Consumes(MediaType.APPLICATION_JSON)
  @ApiResponse(
      responseCode = "201",
      content = @Content(schema = @Schema(implementation = Product.class)))
  public Response post(@Valid NewProduct product, @Context Links links) {
    Product added = store.add(product);
    return Response.created(links.to(ProductsController::get, Map.of("id", added.getId())))
        .entity(added)
        .build();
  }

  /**
   * {@code PUT /products/1}. With a stale ETag in {@code If-Match} it is a 412, and if another
   * write commits first, a 409. The product is managed, so changing it saves it.
   */
  @Authorize(roles = "admin")
  @Consumes(MediaType.APPLICATION_JSON)
  public void put(@Resolved Product product, @Valid NewProduct description) {
    product.describeAs(description);
  }

  /** {@code DELETE /products/1} */
  @Authorize(roles = "admin")
  public void delete(@Resolved Product product) {
    store.remove(product);
  }

  private static RuntimeException noSuchProduct() {
    return Problem.of(404, "The shop has no such product.").toException();
  }
}
