package dev.waypost;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that keep the packages apart and the JAR portable. */
class ArchitectureTest {
  private static final String INTERNAL = "dev.waypost.internal.";

  /** As docs/architecture.md lists them. */
  private static final List<String> ORDER =
      List.of(
          """
          template support declaration request endpoint binding matching versioning resolver
          authorization pipeline links explain deploy discovery servlet cdi openapi telemetry jersey
          """
              .split("\\s+"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(AppBuilder.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void routingNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage("dev.waypost.routing..", "dev.waypost.internal.template..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..", "org.jspecify..", "dev.waypost.routing..", "dev.waypost.internal.template..")
        .check(PRODUCT);
  }

  @Test
  void stockPartsUseOnlyThePublicApiAndSupport() {
    classes()
        .that()
        .resideInAPackage("dev.waypost.internal..")
        .and()
        .resideOutsideOfPackage("dev.waypost.internal.support")
        .should()
        .onlyHaveDependentClassesThat()
        .resideOutsideOfPackages("dev.waypost.middleware..", "dev.waypost.rest..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheJerseyPackageKnowsJersey() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.waypost.internal.jersey..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.glassfish..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycleExceptThroughTheTwoFacades() {
    slices()
        .matching("dev.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(nameMatching("dev\\.waypost\\.WaypostFeature(\\$.*)?"), alwaysTrue())
        .ignoreDependency(equivalentTo(Versioning.class), resideInAPackage("..internal.versioning"))
        .check(PRODUCT);
  }

  @Test
  void eachInternalPackageDependsOnlyOnThoseListedBeforeIt() {
    for (JavaClass type : PRODUCT) {
      if (type.getPackageName().startsWith(INTERNAL)) {
        assertThat(ORDER).as("the package of %s", type.getName()).contains(internalPackage(type));
        assertThat(internalPackagesNamedBy(type))
            .as("what %s depends on", type.getName())
            .isSubsetOf(ORDER.subList(0, ORDER.indexOf(internalPackage(type)) + 1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "authorization",
        "resolver",
        "versioning",
        "links",
        "explain",
        "openapi",
        "telemetry"
      })
  void atMostThreeOtherPackagesNameAFeature(String feature) {
    assertThat(
            PRODUCT.stream()
                .filter(type -> internalPackagesNamedBy(type).contains(feature))
                .map(JavaClass::getPackageName)
                .filter(name -> !name.startsWith(INTERNAL + feature))
                .distinct())
        .hasSizeBetween(1, 3);
  }

  @Test
  void supportKnowsNothingOfRoutes() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "support")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(INTERNAL + "template")
        .check(PRODUCT);
  }

  @Test
  void oneClassOpensJerseysPrivateMembers() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "jersey")
        .and()
        .doNotHaveSimpleName("JerseyReflection")
        .should()
        .callMethodWhere(target(nameMatching("(try)?[sS]etAccessible")))
        .check(PRODUCT);
  }

  /** The containers of repeated annotations are all called {@code List}, by custom. */
  @Test
  void noTwoClassesShareASimpleName() {
    assertThat(
            PRODUCT.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !List.of("", "package-info", "List").contains(name)))
        .doesNotHaveDuplicates();
  }

  private static List<String> internalPackagesNamedBy(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
        .filter(target -> target.getPackageName().startsWith(INTERNAL))
        .map(ArchitectureTest::internalPackage)
        .distinct()
        .toList();
  }

  private static String internalPackage(JavaClass type) {
    return type.getPackageName().substring(INTERNAL.length()).replaceFirst("\\..*", "");
  }

  @Test
  void staticFieldsAreFinal() {
    fields().that().areStatic().should().beFinal().check(PRODUCT);
  }

  /** Reads the bytes, since ArchUnit does not see a type in a cast or a callee's signature. */
  @Test
  void nothingRefersToTheBinderThatJersey4Dropped() {
    List<String> offenders =
        PRODUCT.stream()
            .filter(
                type -> bytes(type).contains("org/glassfish/jersey/internal/inject/AbstractBinder"))
            .map(JavaClass::getName)
            .toList();
    assertThat(offenders).as("classes that would not load on Jersey 4").isEmpty();
  }

  private static String bytes(JavaClass type) {
    try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
      return new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
