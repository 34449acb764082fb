package dev.waypost;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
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

/** The rules that keep the packages apart and the JAR portable. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(AppBuilder.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void routingNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage("dev.waypost.routing..", "dev.waypost.internal.routing..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..", "org.jspecify..", "dev.waypost.routing..", "dev.waypost.internal.routing..")
        .check(PRODUCT);
  }

  @Test
  void stockPartsUseOnlyThePublicApi() {
    classes()
        .that()
        .resideInAPackage("dev.waypost.internal..")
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
  void packagesFormNoCycleExceptThroughTheFeature() {
    slices()
        .matching("dev.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(nameMatching("dev\\.waypost\\.WaypostFeature(\\$.*)?"), alwaysTrue())
        .check(PRODUCT);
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
