package dev.waypost.it.stock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.cache.HazelcastCachingProvider;
import com.hazelcast.cache.HazelcastMemberCachingProvider;
import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.NetworkConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import dev.waypost.Route;
import dev.waypost.WaypostFeature;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Deployment;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Scratch;
import dev.waypost.middleware.OutputCache;
import dev.waypost.middleware.RateLimit;
import dev.waypost.pipeline.Middleware;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Two application instances, each with its own Hazelcast member, joined on loopback. */
@OnHosts(Host.GRIZZLY)
class ClusterIT extends HttpSuite {
  private final List<HazelcastInstance> members = new ArrayList<>();

  @Route("token")
  public static class Tokens {
    @GET
    public String get() {
      return UUID.randomUUID().toString();
    }

    @PUT
    public void renew() {}
  }

  @BeforeAll
  void joinTwoMembers() throws IOException {
    String cluster = UUID.randomUUID().toString();
    int first = Scratch.freePort();
    members.add(member(cluster, first, first));
    members.add(member(cluster, Scratch.freePort(), first));
    assertThat(members.get(1).getCluster().getMembers()).hasSize(2);
  }

  @AfterAll
  void stopMembers() {
    members.forEach(member -> member.getLifecycleService().terminate());
  }

  private static HazelcastInstance member(String cluster, int port, int seedPort) {
    Config config =
        new Config()
            .setClusterName(cluster)
            .setProperty("hazelcast.phone.home.enabled", "false")
            .setProperty("hazelcast.socket.bind.any", "false")
            .setProperty("hazelcast.local.localAddress", Scratch.LOOPBACK)
            .setProperty("hazelcast.wait.seconds.before.join", "0")
            .setProperty("hazelcast.partition.count", "7");
    NetworkConfig network = config.getNetworkConfig().setPort(port).setPortAutoIncrement(false);
    network.getInterfaces().setEnabled(true).addInterface(Scratch.LOOPBACK);
    JoinConfig join = network.getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig().setEnabled(true).addMember(Scratch.LOOPBACK + ":" + seedPort);
    return Hazelcast.newHazelcastInstance(config);
  }

  private Cache<String, byte[]> cache(int member, String name) {
    CacheManager manager =
        new HazelcastMemberCachingProvider()
            .getCacheManager(
                null,
                null,
                HazelcastCachingProvider.propertiesByInstanceItself(members.get(member)));
    return member > 0
        ? manager.getCache(name)
        : manager.createCache(
            name,
            new MutableConfiguration<String, byte[]>()
                .setExpiryPolicyFactory(
                    ModifiedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR)));
  }

  /** The instances take one public address, as they would behind a load balancer. */
  private Deployment instance(Cache<String, byte[]> jcache) {
    WaypostSetup setup =
        app -> {
          app.use(
              Middleware.before(
                  exchange -> {
                    UriInfo uri = exchange.request().getUriInfo();
                    URI base = URI.create("https://shop.example/");
                    exchange.request().setRequestUri(base, base.resolve(uri.getPath(false)));
                  }));
          RateLimit limit = RateLimit.of(10, Duration.ofHours(1)).sharedThrough(jcache, "api");
          OutputCache cache = OutputCache.of(Duration.ofMinutes(5)).sharedThrough(jcache);
          app.group("limited", group -> group.add(Tokens.class).use(limit));
          app.group("cached", group -> group.add(Tokens.class).use(cache));
        };
    return deploy(App.of().embedded(config -> config.register(WaypostFeature.of(setup))));
  }

  @Test
  void twoInstancesShareOneLimit() {
    Cache<String, byte[]> cache = cache(0, "limits");
    List<Deployment> instances = List.of(instance(cache), instance(cache(1, "limits")));
    Map<Integer, Long> statuses =
        IntStream.range(0, 30)
            .parallel()
            .mapToObj(i -> instances.get(i % 2).get("/limited/token").status())
            .collect(Collectors.groupingBy(status -> status, Collectors.counting()));
    assertThat(statuses).isEqualTo(Map.of(200, 10L, 429, 20L));
    assertThat(cache)
        .singleElement()
        .satisfies(entry -> assertThat(entry.getKey()).startsWith("waypost.limit.v1:"));
  }

  @Test
  void twoInstancesShareAnswersAndDropThemTogether() {
    Deployment one = instance(cache(0, "answers"));
    Deployment two = instance(cache(1, "answers"));
    String token = one.get("/cached/token").hasStatus(200).body();
    two.get("/cached/token").hasBody(token);
    two.put("/cached/token", "").hasStatus(204);
    assertThat(one.get("/cached/token").body()).isNotEqualTo(token);
  }

  @Test
  void anAnswerOfAnotherVersionIsAMiss() {
    Cache<String, byte[]> cache = cache(0, "versions");
    Deployment one = instance(cache);
    String token = one.get("/cached/token").body();
    for (Cache.Entry<String, byte[]> entry : cache) {
      byte[] value = entry.getValue();
      if (new String(value, UTF_8).endsWith(token)) {
        value[0]++;
        cache.put(entry.getKey(), value);
      }
    }
    assertThat(one.get("/cached/token").hasStatus(200).body()).isNotEqualTo(token);
  }

  @Test
  void anOutageClosesTheLimitAndBypassesTheCache() {
    Cache<String, byte[]> cache = cache(0, "outage");
    Deployment one = instance(cache);
    String token = one.get("/cached/token").body();
    cache.close();
    one.get("/limited/token").isProblem(503, "rate limit");
    assertThat(one.get("/cached/token").hasStatus(200).body()).isNotEqualTo(token);
  }
}
