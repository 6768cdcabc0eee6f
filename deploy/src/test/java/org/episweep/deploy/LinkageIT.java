package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The compiler proves that the jar links against the oldest Spark. This proves it of the newest, on the class path. */
class LinkageIT {

    @Test
    void everyCallIntoSparksJarsResolves() throws Exception {
        List<JavaMethodCall> calls;
        try (JarFile jar = new JarFile(Processes.JAR.toFile())) {
            calls = new ClassFileImporter()
                    .withImportOption(location -> location.contains("org/episweep/jobs/")).importJar(jar).stream()
                            .flatMap(type -> type.getMethodCallsFromSelf().stream())
                            .filter(call -> call.getTargetOwner()
                                    .getName()
                                    .matches("(org\\.apache|scala|com\\.univocity)\\..*"))
                            .toList();
        }
        assertThat(calls)
                .hasSizeGreaterThan(100)
                .allSatisfy(call -> assertThat(methods(call.getTargetOwner()))
                        .as(call.getDescription())
                        .anyMatch(method -> method.getName().equals(call.getName())
                                && method.getReturnType()
                                        .getName()
                                        .equals(call.getTarget()
                                                .getRawReturnType()
                                                .getName())
                                && Arrays.stream(method.getParameterTypes())
                                        .map(Class::getName)
                                        .toList()
                                        .equals(call.getTarget().getRawParameterTypes().stream()
                                                .map(JavaClass::getName)
                                                .toList())));
    }

    @Test
    void theJarRelocatesItsLibraries() throws IOException {
        try (JarFile jar = new JarFile(Processes.JAR.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .allMatch(name -> name.startsWith("org/episweep/") || name.startsWith("org/jspecify/"));
        }
    }

    private static List<Method> methods(JavaClass owner) throws ClassNotFoundException {
        Class<?> type = Class.forName(owner.getName(), false, LinkageIT.class.getClassLoader());
        return Stream.concat(Arrays.stream(type.getMethods()), Arrays.stream(type.getDeclaredMethods()))
                .toList();
    }
}
