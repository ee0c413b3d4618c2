package io.lowspan.api;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.invoke.SerializedLambda;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Packages use each other in one direction. */
class LayersTest {
  private static JavaClasses of(String module) {
    return new ClassFileImporter().importPath(Path.of("..", module, "target", "classes"));
  }

  /** The public package is the top layer, but for the values that every layer may use. */
  @ParameterizedTest
  @CsvSource({
    "solver, vector run schema data loss kernel features sketch rows space plan working solve options model file labels prepare fit shard solver,"
        + " Column InvalidDataException Method Metric Multiclass Progress Scaling Schema SmoothLoss StopReason",
    "formats, io text table sparse array csv parquet export internal summary formats, Dialect Missing ReadOptions",
    "cli, base data options output report command cli, ''"
  })
  void eachPackageUsesOnlyThoseBeforeIt(String module, String order, String values) {
    List<String> layers = List.of(order.split(" ", -1));
    String root = "io.lowspan." + module;
    for (JavaClass user : of(module)) {
      if (user.getPackageName().isEmpty()) {
        continue; // The module's descriptor.
      }
      assertThat(layers).as(user.getName()).contains(layerOf(user));
      for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
        JavaClass used = dependency.getTargetClass().getBaseComponentType();
        String outermost = used.getName().replace(root + ".", "").replaceFirst("\\$.*", "");
        if (used.getPackageName().startsWith(root)
            && !List.of(values.split(" ", -1)).contains(outermost)) {
          assertThat(layers.indexOf(layerOf(used)))
              .as(dependency.getDescription())
              .isLessThanOrEqualTo(layers.indexOf(layerOf(user)));
        }
      }
    }
  }

  private static String layerOf(JavaClass type) {
    return type.getPackageName().replaceFirst(".*\\.", "");
  }

  @Test
  void theSolverShowsOnlyPublicTypesAndUsesNoReflection() {
    JavaClasses solver = of("solver");
    classes()
        .that()
        .resideInAPackage("io.lowspan.solver")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(solver);
    // The compiler writes the uses of SerializedLambda.
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("java.lang.reflect", "java.lang.invoke")
                .and(not(equivalentTo(SerializedLambda.class))))
        .check(solver);
  }
}
