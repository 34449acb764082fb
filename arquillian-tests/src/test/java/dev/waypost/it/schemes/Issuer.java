package dev.waypost.it.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.waypost.it.host.Scratch;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Signs tokens, and serves documents on loopback. A path with none is a 500. */
final class Issuer implements AutoCloseable {
  static final String NAME = "https://id.example";
  static final RSAKey KEY = key("first");
  static final RSAKey OTHER_KEY = key("second");

  private final Map<String, String> documents = new ConcurrentHashMap<>();
  private final Map<String, Integer> statuses = new ConcurrentHashMap<>();
  private final Map<String, Integer> fetches = new ConcurrentHashMap<>();
  private final Map<String, String> requests = new ConcurrentHashMap<>();
  private final Semaphore hangUps = new Semaphore(0);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  Issuer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(Scratch.LOOPBACK, 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.createContext("/slow", this::trickle);
    server.createContext("/moved", Issuer::redirect);
    server.start();
  }

  String address() {
    return "http://" + Scratch.LOOPBACK + ":" + server.getAddress().getPort();
  }

  void serve(String path, String json) {
    serve(path, 200, json);
  }

  void serve(String path, int status, String json) {
    documents.put(path, json);
    statuses.put(path, status);
  }

  void publish(String path, JWK... keys) {
    serve(path, new JWKSet(List.of(keys)).toString());
  }

  int fetches(String path) {
    return fetches.getOrDefault(path, 0);
  }

  /** The last request to a path: its Authorization header, a space and its body. */
  String request(String path) {
    return requests.get(path);
  }

  /** Waits for a client to leave an answer that never ends. */
  boolean sawHangUp() throws InterruptedException {
    return hangUps.tryAcquire(30, TimeUnit.SECONDS);
  }

  /** Valid claims, with names and values in turn laid over them. */
  static Map<String, Object> claims(Object... changes) {
    Map<String, Object> claims = new HashMap<>();
    claims.putAll(Map.of("iss", NAME, "aud", "shop-api", "sub", "u-17"));
    claims.putAll(Map.of("iat", inSeconds(0), "exp", inSeconds(600)));
    for (int i = 0; i < changes.length; i += 2) {
      claims.put((String) changes[i], changes[i + 1]);
    }
    return claims;
  }

  static long inSeconds(long seconds) {
    return Instant.now().getEpochSecond() + seconds;
  }

  static String token(Object... changes) throws JOSEException {
    return signed(KEY, KEY.getKeyID(), claims(changes));
  }

  static String signed(RSAKey key, String keyId, Map<String, Object> claims) throws JOSEException {
    JWSHeader.Builder header = new JWSHeader.Builder(JWSAlgorithm.RS256).type(JOSEObjectType.JWT);
    return signed(header.keyID(keyId), new RSASSASigner(key), claims);
  }

  static String signed(JWSHeader.Builder header, JWSSigner signer, Map<String, Object> claims)
      throws JOSEException {
    JWSObject token = new JWSObject(header.build(), new Payload(claims));
    token.sign(signer);
    return token.serialize();
  }

  private static RSAKey key(String id) {
    try {
      return new RSAKeyGenerator(2048).keyID(id).generate();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  private void answer(HttpExchange call) throws IOException {
    String path = call.getRequestURI().getPath();
    fetches.merge(path, 1, Integer::sum);
    requests.put(
        path,
        call.getRequestHeaders().getFirst("Authorization")
            + " "
            + new String(call.getRequestBody().readAllBytes(), UTF_8));
    byte[] body = documents.getOrDefault(path, "broken").getBytes(UTF_8);
    call.getResponseHeaders().add("Content-Type", "application/json");
    call.sendResponseHeaders(statuses.getOrDefault(path, 500), body.length);
    call.getResponseBody().write(body);
    call.close();
  }

  /** Never ends, yet is never silent for long enough to trip a socket's time-out. */
  private void trickle(HttpExchange call) throws IOException {
    call.sendResponseHeaders(200, 0);
    try {
      while (true) {
        call.getResponseBody().write(' ');
        call.getResponseBody().flush();
        Thread.sleep(20);
      }
    } catch (IOException e) {
      hangUps.release();
    } catch (InterruptedException e) {
      call.close();
    }
  }

  private static void redirect(HttpExchange call) throws IOException {
    call.getResponseHeaders().add("Location", "/keys");
    call.sendResponseHeaders(302, -1);
    call.close();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
