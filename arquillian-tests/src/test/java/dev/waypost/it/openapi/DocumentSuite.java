package dev.waypost.it.openapi;

import static dev.waypost.it.openapi.Documents.names;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Reply;
import java.net.URI;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

/** What a document says of {@link Library}, whichever library wrote it. */
abstract class DocumentSuite extends HttpSuite {
  private JsonNode document;

  abstract Reply fetch();

  @Override
  protected App app() {
    return super.app().add(Library.class);
  }

  final JsonNode document() {
    if (document == null) {
      document = fetch().hasStatus(200).json();
    }
    return document;
  }

  final JsonNode operation(String verb, String path) {
    JsonNode operation = document().path("paths").path("/api" + path).path(verb);
    assertThat(operation.isObject()).as("%s %s in %s", verb, path, paths()).isTrue();
    return operation;
  }

  final List<String> paths() {
    return names(document().get("paths")).stream()
        .map(path -> path.replaceFirst("^/api", ""))
        .toList();
  }

  private JsonNode parameter(String path, String name) {
    return StreamSupport.stream(operation("get", path).path("parameters").spliterator(), false)
        .filter(parameter -> parameter.path("name").asText().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No " + name + " in " + operation("get", path)));
  }

  final JsonNode result(String path) {
    return operation("get", path).at("/responses/200/content/application~1json/schema");
  }

  final JsonNode follow(JsonNode reference) {
    return document().at(reference.get("$ref").asText().substring(1));
  }

  /** OpenAPI 3.1 may write a type as a list of one. */
  static void is(JsonNode actual, String expected) {
    try {
      ObjectMapper json = new ObjectMapper();
      assertThat(
              json.readTree(actual.toString().replaceAll("\"type\":\\[(\"\\w+\")]", "\"type\":$1")))
          .isEqualTo(json.readTree(expected.replace('\'', '"')));
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void swaggerParserFindsNoFault() {
    assertThat(Documents.valid(fetch()))
        .doesNotContainIgnoringCase("waypost:")
        .doesNotContain("~waypost");
    assertThat(document().findValuesAsText("operationId")).doesNotHaveDuplicates();
  }

  @Test
  void listsEachPathCleanWithOptionalPartsSpeltOutAndNothingElse() {
    assertThat(paths().stream().map(path -> path.replaceAll("\\{\\w+}", "{}")))
        .containsExactlyInAnyOrder(
            """
            /books /books/{} /books/shelf /books/{}/rating /books/{}/reviews/{}
            /archive/{} /archive/{}/{} /archive/{}/{}/{} /covers/{} /covers/{}.{}
            /files/{} /files/{}/{} /beta
            /authors /authors/{} /authors/getAll /authors/get/{} /authors/getByName
            /v1/loans /v2/loans /fees /rooms /hours /members /members/{} /notes
            /topics/{} /topics/{}/narrower/{} /topics/{}/broader
            """
                .strip()
                .split("\\s+"));
  }

  @Test
  void theServerUrlAndAPathMakeAnAddressThatAnswers() {
    String root = URI.create(document().at("/servers/0/url").asText()).getPath();
    assertThat(paths()).contains("/archive/{year}");
    Call.to("GET", base().resolve(root + "/api/archive/1999").toString()).send().hasBody("1999-1");
  }

  @Test
  void constraintsAreSchemas() {
    is(
        parameter("/archive/{year}", "year"),
        "{'name':'year','in':'path','required':true,'schema':{'type':'integer','format':'int32','minimum':1900,'maximum':2100}}");
    is(
        parameter("/covers/{name}.{format}", "name").get("schema"),
        "{'type':'string','pattern':'^(?:[a-z]+)$','maxLength':20}");
    is(
        parameter("/covers/{name}.{format}", "format").get("schema"),
        "{'type':'string','enum':['png','jpg']}");
    is(parameter("/files/{id}", "id").get("schema"), "{'type':'string','format':'uuid'}");
  }

  @Test
  void aNameThatRecursBehindALocatorIsAParameterOfItsOwn() {
    String path = "/topics/{id}/narrower/{id2}";
    is(parameter(path, "id").get("schema"), "{'type':'integer','format':'int32'}");
    is(parameter(path, "id2").get("schema"), "{'type':'string','format':'uuid'}");
  }

  @Test
  void anAbsentOptionalValueIsNoParameter() {
    assertThat(operation("get", "/archive/{year}").get("parameters").findValuesAsText("name"))
        .containsExactly("year");
  }

  @Test
  void routesOfOneShapeShareAPathAndItsNames() {
    String path = paths().stream().filter(one -> one.matches("/books/\\{\\w+}")).findAny().get();
    String name = path.substring("/books/{".length(), path.length() - 1);
    is(
        parameter(path, name).get("schema"),
        "{'anyOf':[{'type':'integer','format':'int32','minimum':1},{'type':'string'}]}");
    assertThat(parameter(path, name).get("description").asText()).contains("`isbn`");
    assertThat(operation("get", path).get("operationId").asText()).isEqualTo("book");
    assertThat(operation("delete", path).at("/parameters/0/name").asText()).isEqualTo(name);
    assertThat(names(operation("delete", path).get("responses")))
        .containsExactly("204", "400", "401", "403", "404");
    is(operation("delete", path).get("security"), "[{'key':[]},{'cookie':[]}]");
  }

  @Test
  void queryValuesAndHeadersComeFromNamesBeansAndConditions() {
    is(parameter("/books", "genre").get("schema"), "{'type':'string','enum':['NOVEL','POETRY']}");
    is(parameter("/books", "tag").get("schema"), "{'type':'array','items':{'type':'string'}}");
    is(
        parameter("/books", "take").get("schema"),
        "{'type':'integer','format':'int32','maximum':100,'default':20}");
    assertThat(parameter("/books", "X-Branch").get("in").asText()).isEqualTo("header");
    is(
        parameter("/beta", "X-Beta"),
        "{'name':'X-Beta','in':'header','required':true,'schema':{'type':'string','enum':['on']}}");
  }

  @Test
  void overloadsAreOneOperation() {
    assertThat(parameter("/authors", "name").path("required").asBoolean()).isFalse();
    assertThat(parameter("/authors/getByName", "name").path("required").asBoolean()).isTrue();
    assertThat(operation("get", "/authors").get("description").asText())
        .contains("`getAll`", "`getByName`, with `name`");
    is(operation("get", "/authors").get("security"), "[{},{'basic':[]}]");
    assertThat(operation("get", "/authors/{id}").get("operationId").asText())
        .isEqualTo("authorsGet");
  }

  @Test
  void bodiesHaveSchemasWithTheirValidators() {
    JsonNode body = operation("post", "/books").get("requestBody");
    JsonNode book = follow(body.at("/content/application~1json/schema"));
    assertThat(body.get("required").asBoolean()).isTrue();
    assertThat(names(book.get("properties")))
        .containsExactlyInAnyOrder("id", "title", "genre", "published", "author");
    is(book.get("required"), "['title']");
    is(book.at("/properties/title/maxLength"), "80");
    is(book.at("/properties/genre/enum"), "['NOVEL','POETRY']");
    is(book.at("/properties/published"), "{'type':'string','format':'date'}");
    assertThat(follow(follow(book.at("/properties/author")).at("/properties/books/items")))
        .isEqualTo(book);
    assertThat(follow(result("/books").get("items"))).isEqualTo(book);
    JsonNode shelf = follow(result("/books/shelf")).get("properties");
    assertThat(follow(shelf.at("/items/items"))).isEqualTo(book);
    is(shelf.at("/counts/additionalProperties"), "{'type':'integer','format':'int64'}");
  }

  @Test
  void formsAndBytesHaveTheirMediaTypes() {
    is(
        operation("post", "/books/{id}/rating").at("/requestBody/content"),
        "{'application/x-www-form-urlencoded':{'schema':{'type':'object','properties':{'stars':{'type':'integer','format':'int32'}}}}}");
    assertThat(names(operation("get", "/covers/{name}").at("/responses/200/content")))
        .containsExactly("application/octet-stream");
  }

  @Test
  void eachVersionInAPathHasItsOwnOperationAndSchema() {
    assertThat(operation("get", "/v1/loans").path("deprecated").asBoolean()).isTrue();
    assertThat(operation("get", "/v2/loans").path("deprecated").asBoolean()).isFalse();
    assertThat(names(follow(result("/v1/loans")).get("properties"))).containsExactly("book");
    assertThat(names(follow(result("/v2/loans")).get("properties"))).containsExactly("isbn");
  }

  @Test
  void otherVersionsAreAParameterOrAMediaType() {
    JsonNode version = parameter("/fees", "Api-Version");
    is(version.get("schema"), "{'type':'string','enum':['1','2','3']}");
    assertThat(version.path("required").asBoolean()).isFalse();
    assertThat(names(operation("get", "/rooms").at("/responses/200/content")))
        .containsExactly("application/json;v=1", "application/json;v=2");
  }

  @Test
  void guardsAreSecurityRequirementsThatNameNoRole() {
    is(operation("post", "/books").get("security"), "[{'basic':[]}]");
    is(operation("get", "/books/{id}/reviews/{review}").get("security"), "[{'basic':[]}]");
    assertThat(operation("get", "/books").has("security")).isFalse();
    is(
        document().at("/components/securitySchemes"),
        """
        {'basic':{'type':'http','scheme':'basic'},
         'key':{'type':'apiKey','in':'header','name':'X-Library-Key'},
         'cookie':{'type':'apiKey','in':'cookie','name':'__Host-waypost'}}
        """);
    assertThat(document().toString()).doesNotContain("librarian");
  }

  @Test
  void plainResourcesStayAndGainTheirGuards() {
    assertThat(parameter("/hours", "day").get("in").asText()).isEqualTo("query");
    assertThat(operation("get", "/hours").has("security")).isFalse();
    is(operation("put", "/hours").get("security"), "[{'basic':[]}]");
  }

  @Test
  void aClassWithBothKindsOfMethodIsDescribedAsItAnswers() {
    assertThat(names(document().get("paths").get("/api/members"))).containsExactly("get");
    assertThat(operation("get", "/members").get("parameters").findValuesAsText("name"))
        .containsExactly("city");
    is(parameter("/members/{id}", "id").get("schema"), "{'type':'integer','format':'int64'}");
  }

  @Test
  void theLibrarysAnnotationsAddWordsAndResponses() {
    JsonNode notes = operation("get", "/notes");
    assertThat(notes.get("summary").asText()).isEqualTo("Lists the annotated books");
    is(notes.get("tags"), "['Reading']");
    assertThat(parameter("/notes", "by").get("description").asText()).isEqualTo("The reader");
    assertThat(follow(result("/notes").get("items")).get("properties").has("title")).isTrue();
    assertThat(notes.at("/responses/409/description").asText()).isEqualTo("Being moved");
    assertThat(names(document().get("paths").get("/api/notes"))).containsExactly("get");
  }

  @Test
  void theApplicationsOwnFilterSeesOurRoutes() {
    get("/staff").hasStatus(200);
    assertThat(paths()).doesNotContain("/staff");
  }
}
