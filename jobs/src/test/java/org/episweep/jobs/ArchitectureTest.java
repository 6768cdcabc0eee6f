package org.episweep.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.episweep");

    private static final String[] FAMILIES = Stream.of(
                    "household", "sir", "network", "compartment", "branching", "attack")
            .map(name -> "org.episweep.solvers." + name + "..")
            .toArray(String[]::new);

    private static void forbid(String from, String... targets) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(targets)
                .check(PRODUCT);
    }

    @Test
    void schemasKnowNoMathematicsAndNoSpark() {
        classes()
                .that()
                .resideInAPackage("org.episweep.schemas..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "org.episweep.schemas..",
                        "java..",
                        "org.jspecify..",
                        "org.snakeyaml..",
                        "com.fasterxml.jackson.core..")
                .check(PRODUCT);
    }

    @Test
    void solversKnowNoFilesAndNoSpark() {
        forbid(
                "org.episweep.solvers..",
                "org.episweep.jobs..",
                "org.apache.spark..",
                "org.apache.hadoop..",
                "java.nio.file..");
    }

    @Test
    void jobsKnowNoParticularSolver() {
        forbid("org.episweep.jobs..", FAMILIES);
    }

    @Test
    void sweepsAndTheStoreNeedNoSpark() {
        Stream.of("files", "rows", "data", "sweep", "store")
                .forEach(name -> forbid("org.episweep.jobs." + name + "..", "org.apache.spark..", "scala.."));
    }

    @Test
    void aSweepIsReadThenLaidOutThenSolved() {
        forbid("org.episweep.jobs.sweep.file", "org.episweep.jobs.sweep.design", "org.episweep.jobs.sweep.point");
        forbid("org.episweep.jobs.sweep.design", "org.episweep.jobs.sweep.point");
        forbid("org.episweep.jobs.sweep.point", "org.episweep.jobs.files");
    }

    @Test
    void noPackageHasMoreThan25Files() {
        Map<String, Long> files = PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
        assertThat(files).allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(25));
    }

    @Test
    void commandsLoadWithoutSparkSql() {
        forbid("org.episweep.jobs.cli", "org.apache.spark.sql..");
    }

    @Test
    void familiesShareOnlyFormulasAndNumerics() {
        for (String family : FAMILIES) {
            forbid(
                    family,
                    Arrays.stream(FAMILIES)
                            .filter(other -> !other.equals(family))
                            .toArray(String[]::new));
        }
        Stream.of("formula", "numerics", "inference", "capability", "tables")
                .forEach(name -> forbid("org.episweep.solvers." + name + "..", FAMILIES));
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.episweep.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noResultDependsOnTheProcessorsOwnMathematics() {
        DescribedPredicate<JavaAccess<?>> varies = DescribedPredicate.describe(
                "a function of Math that may differ between processors",
                access -> access.getTargetOwner().isEquivalentTo(Math.class)
                        && access.getName().matches("exp.*|log.*|pow|a?(sin|cos|tan)[h2]?|cbrt|hypot|random"));
        noClasses().should().accessTargetWhere(varies).check(PRODUCT);
    }
}
