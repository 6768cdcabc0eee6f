package org.episweep.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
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
        Stream.of("files", "rows", "data", "search", "sweep", "store")
                .forEach(name -> forbid("org.episweep.jobs." + name, "org.apache.spark..", "scala.."));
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
        Stream.of("formula", "numerics").forEach(name -> forbid("org.episweep.solvers." + name + "..", FAMILIES));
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
