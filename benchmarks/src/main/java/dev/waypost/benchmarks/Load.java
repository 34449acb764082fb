package dev.waypost.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * Load over real HTTP. Servers with routes, with the JAR unused and without it take turns under
 * wrk.
 */
final class Load {
  private static final int CONNECTIONS = 16;
  private static final int GRIZZLY_WARMUP_SECONDS = 24;

  /** Payara's JIT compiler has far more code to get through, and shares its cores with the load. */
  private static final int PAYARA_WARMUP_SECONDS = 120;

  private static final int ROUNDS = 40;
  private static final App PLAIN = new App(Style.JERSEY, RouteSet.USUAL);
  private static final App UNUSED = new App(Style.UNUSED, RouteSet.USUAL);
  private static final App OURS = new App(Style.WAYPOST, RouteSet.USUAL);

  private static final String SCRIPT =
      """
      local requests, last = {}, 0
      local function add(verb, path, body) table.insert(requests, wrk.format(verb, path, nil, body)) end
      function init()
      CALLS
      end
      function request()
        last = last % #requests + 1
        return requests[last]
      end
      function done(summary, latency)
        local e = summary.errors
        print("result", summary.requests / summary.duration * 1e6, latency:percentile(99) / 1e3,
          e.status + e.connect + e.read + e.write + e.timeout)
      end
      """;

  private final Options options;
  private final Lab lab;
  private final Figures figures;
  private final List<Call> calls;

  Load(Options options, Lab lab, Figures figures) {
    this.options = options;
    this.lab = lab;
    this.figures = figures;
    this.calls = lab.routes().all(RouteSet.USUAL);
  }

  void run() throws IOException, InterruptedException {
    StringJoiner adds = new StringJoiner("\n");
    for (Call call : calls) {
      String body = call.verb().startsWith("P") ? "''" : "nil";
      adds.add("  add('%s', '%s', %s)".formatted(call.verb(), call.path(), body));
    }
    Files.writeString(lab.file("requests.lua"), SCRIPT.replace("CALLS", adds.toString()));
    if (options.takes("grizzly")) {
      try (Server plain = Server.grizzly(lab, PLAIN);
          Server ours = Server.grizzly(lab, OURS);
          Server unused = Server.grizzly(lab, UNUSED)) {
        compare("Grizzly", List.of(plain, ours, unused), GRIZZLY_WARMUP_SECONDS);
      }
    }
    if (options.takes("payara")) {
      if (options.payara.isEmpty()) {
        throw new IllegalArgumentException("The http part needs --payara, or --only grizzly.");
      }
      try (Server plain = Server.payara(lab, PLAIN, options.payara);
          Server ours = Server.payara(lab, OURS, options.payara);
          Server unused = Server.payara(lab, UNUSED, options.payara)) {
        compare("Payara", List.of(plain, ours, unused), PAYARA_WARMUP_SECONDS);
      }
    }
  }

  private void compare(String host, List<Server> servers, int warmup)
      throws IOException, InterruptedException {
    System.err.println("Loading " + host + " with wrk");
    for (Server server : servers) {
      server.check(calls);
    }
    // In four parts: a server's JIT compiler works off its queue while another has the load.
    for (int i = 0; i < 4 * servers.size(); i++) {
      wrk(servers.get(i % servers.size()), scaled(warmup / 4));
    }
    for (int i = 0; i < servers.size() * scaled(ROUNDS); i++) {
      int turn = Rounds.turn(i, servers.size());
      String[] result = wrk(servers.get(turn), 1);
      String name =
          host.toLowerCase(Locale.ROOT)
              + "-"
              + List.of(PLAIN, OURS, UNUSED).get(turn).style().word();
      String label =
          host + List.of(" without the JAR", " with routes", " with the JAR unused").get(turn);
      figures.add("rate-" + name, "HTTP: " + label, "requests/s", Double.parseDouble(result[1]));
      figures.add("p99-" + name, "HTTP p99: " + label, "ms", Double.parseDouble(result[2]));
    }
  }

  private int scaled(int count) {
    return (int) Math.ceil(count * options.scale);
  }

  /** The fields of the script's result line. */
  private String[] wrk(Server server, int seconds) throws IOException, InterruptedException {
    Process wrk =
        new ProcessBuilder(
                "wrk",
                "-t1",
                "-c" + CONNECTIONS,
                "-d" + seconds + "s",
                "--timeout",
                "30s",
                "-s",
                lab.file("requests.lua").toString(),
                server.url())
            .redirectErrorStream(true)
            .start();
    String output = new String(wrk.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String[] result =
        output.substring(output.stripTrailing().lastIndexOf('\n') + 1).strip().split("\t", -1);
    if (wrk.waitFor() != 0 || result.length != 4 || !result[3].equals("0")) {
      throw new IllegalStateException("Requests failed under load:\n" + output);
    }
    return result;
  }
}
