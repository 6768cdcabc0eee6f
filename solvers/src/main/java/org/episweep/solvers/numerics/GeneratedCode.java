package org.episweep.solvers.numerics;

import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/** Compiles Java while the program runs. */
public final class GeneratedCode {
    private GeneratedCode() {}

    /** An instance of the class with this body. */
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
}
