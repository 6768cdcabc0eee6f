package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.jobs.cli.Main;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.Solver;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What a release made public must keep working, so the list of it may grow, on purpose, and never shrink. */
class PublicApiTest {
    private static final Path LIST = Path.of("src/test/resources/public-api.txt");

    @Test
    void nothingPublicIsRemovedOrAddedByAccident() throws IOException {
        List<String> current = Stream.of(java(), commands(), solvers())
                .flatMap(lines -> lines)
                .distinct()
                .sorted()
                .toList();
        assertThat(current).as("these were promised").containsAll(Files.readAllLines(LIST));
        if (Boolean.getBoolean("regenerate")) {
            Files.write(LIST, current);
        }
        assertThat(Files.readAllLines(LIST))
                .as("hide these, or run the tests with -Dregenerate")
                .containsAll(current);
    }

    @Test
    void theApiNamesNoInternalOrRelocatedType() {
        List<String> hidden = ArchitectureTest.PRODUCT.stream()
                .filter(type -> !isApi(type.reflect()))
                .map(JavaClass::getName)
                .toList();
        assertThat(java().flatMap(line -> Pattern.compile("\\borg\\.[\\w.$]+")
                        .matcher(line)
                        .results()
                        .map(name -> name.group())))
                .noneMatch(name -> hidden.contains(name)
                        || name.matches("org\\.(hipparchus|codehaus|snakeyaml|apache\\.commons).*"));
    }

    private static Stream<String> java() {
        return ArchitectureTest.PRODUCT.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicApiTest::isApi)
                .flatMap(type -> Stream.of(
                                Stream.of(type.toGenericString()),
                                Arrays.stream(type.getDeclaredFields())
                                        .filter(PublicApiTest::isApi)
                                        .map(field -> field.toGenericString()),
                                Arrays.stream(type.getDeclaredConstructors())
                                        .filter(PublicApiTest::isApi)
                                        .map(each -> each.toGenericString()),
                                Arrays.stream(type.getDeclaredMethods())
                                        .filter(method -> isApi(method)
                                                && !Set.of("equals", "hashCode", "toString")
                                                        .contains(method.getName()))
                                        .map(method -> method.toGenericString()))
                        .flatMap(lines -> lines))
                // Newer Javas print "sealed", and older ones do not.
                .map(line -> line.replace("sealed ", "").replace("public ", "").replace("java.lang.", ""));
    }

    private static Stream<String> commands() {
        return Arrays.stream(Main.class.getAnnotation(CommandLine.Command.class).subcommands())
                .map(command -> new CommandLine(command).getCommandSpec())
                .flatMap(command -> command.options().stream()
                        .flatMap(option -> Arrays.stream(option.names()))
                        .map(name -> "command " + command.name() + " " + name));
    }

    private static Stream<String> solvers() {
        return Catalogue.load().all().stream()
                .filter(solver -> !(solver instanceof ToySolver))
                .map(Solver::descriptor)
                .flatMap(solver -> Stream.of(
                                solver.parameters().stream()
                                        .map(each -> "takes " + name(each.column())
                                                + (each.defaultValue() == null ? "" : " = " + each.defaultValue())),
                                solver.outputs().stream().map(each -> "gives " + name(each)),
                                solver.details().stream()
                                        .flatMap(table -> table.columns().stream()
                                                .map(each -> "table " + table.name() + " " + name(each))))
                        .flatMap(lines -> lines)
                        .map(line -> "solver " + solver.name() + " " + line));
    }

    private static String name(Column column) {
        return column.name() + ": " + column.type().label();
    }

    private static boolean isApi(Class<?> type) {
        return type == null
                || (Modifier.isPublic(type.getModifiers())
                        && !type.isAnnotationPresent(Internal.class)
                        && !type.getPackage().isAnnotationPresent(Internal.class)
                        && isApi(type.getEnclosingClass()));
    }

    private static <T extends Member & AnnotatedElement> boolean isApi(T member) {
        return Modifier.isPublic(member.getModifiers())
                && !member.isSynthetic()
                && !member.isAnnotationPresent(Internal.class);
    }
}
