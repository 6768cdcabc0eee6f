package org.episweep.solvers.backend;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/** Compiles Java source at run time, with Janino. */
public final class GeneratedCode {
    private GeneratedCode() {}

    /** Compiles a class that has the given body and implements the given interface, and returns an instance of it. */
    public static <T> T compile(Class<T> implemented, String body) {
        ClassBodyEvaluator compiler = new ClassBodyEvaluator();
        compiler.setParentClassLoader(GeneratedCode.class.getClassLoader());
        compiler.setImplementedInterfaces(new Class<?>[] {implemented});
        try {
            compiler.cook(body);
            return implemented.cast(compiler.getClazz().getConstructor().newInstance());
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not compile", e);
        }
    }

    /** Joins the source text for each index from {@code from} up to, but not including, {@code to}. */
    public static String repeat(int from, int to, IntFunction<String> text) {
        return IntStream.range(from, to).mapToObj(text).collect(Collectors.joining());
    }
}
