package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaConstructorCall;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that the job jar links against the newest Spark. Compiling the jar proves that only for the oldest. */
class LinkageIT {

    @Test
    void everyMethodConstructorAndFieldInSparksJarsResolves() throws Exception {
        List<JavaAccess<?>> uses;
        try (JarFile jar = new JarFile(Processes.JAR.toFile())) {
            uses = new ClassFileImporter()
                    .withImportOption(location -> location.contains("org/episweep/jobs/")).importJar(jar).stream()
                            .flatMap(type -> type.getAccessesFromSelf().stream())
                            .filter(use ->
                                    use.getTargetOwner().getName().matches("(org\\.apache|org\\.slf4j|scala)\\..*"))
                            .toList();
        }
        assertThat(uses)
                .hasSizeGreaterThan(100)
                .hasAtLeastOneElementOfType(JavaConstructorCall.class)
                .hasAtLeastOneElementOfType(JavaFieldAccess.class)
                .allSatisfy(use -> assertThat(members(use.getTargetOwner()))
                        .as(use.getDescription())
                        .contains(signature(use.getTarget())));
    }

    private static String signature(AccessTarget target) {
        return target instanceof AccessTarget.CodeUnitAccessTarget code
                ? code.getRawReturnType().getName() + " " + code.getName()
                        + code.getRawParameterTypes().stream()
                                .map(JavaClass::getName)
                                .toList()
                : ((AccessTarget.FieldAccessTarget) target).getRawType().getName() + " " + target.getName();
    }

    @Test
    void theJarRelocatesItsLibraries() throws IOException {
        try (JarFile jar = new JarFile(Processes.JAR.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .allMatch(name -> name.startsWith("org/episweep/") || name.startsWith("org/jspecify/"));
        }
    }

    private static List<String> members(JavaClass owner) throws ClassNotFoundException {
        Class<?> type = Class.forName(owner.getName(), false, LinkageIT.class.getClassLoader());
        return Stream.of(
                        Stream.of(type.getMethods(), type.getDeclaredMethods())
                                .flatMap(Arrays::stream)
                                .map(method -> method.getReturnType().getName() + " " + method.getName()
                                        + names(method.getParameterTypes())),
                        Arrays.stream(type.getDeclaredConstructors())
                                .map(constructor -> "void <init>" + names(constructor.getParameterTypes())),
                        Stream.of(type.getFields(), type.getDeclaredFields())
                                .flatMap(Arrays::stream)
                                .map(field -> field.getType().getName() + " " + field.getName()))
                .flatMap(members -> members)
                .toList();
    }

    private static List<String> names(Class<?>[] types) {
        return Arrays.stream(types).map(Class::getName).toList();
    }
}
