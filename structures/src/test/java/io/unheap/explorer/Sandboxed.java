package io.unheap.explorer;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Runs a class's tests and test factories, which take no arguments, in the {@link Sandbox}. */
public final class Sandboxed implements InvocationInterceptor {
    /** By whether they have {@link ErrorPoints}. */
    private static final Map<Boolean, Sandbox> SHARED = new HashMap<>();

    /** Gives a class's tests a sandbox with {@link ErrorPoints}. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface WithErrorPoints {}

    /** Gives a test a sandbox of its own, with a bug in it. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.METHOD)
    @interface Planted {
        Fault value();
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext context)
            throws Throwable {
        invocation.skip();
        runCopy(test.getExecutable());
    }

    @Override
    @SuppressWarnings("unchecked") // the copy returns the same type, which is the JDK's or JUnit's
    public <T> T interceptTestFactoryMethod(
            Invocation<T> invocation, ReflectiveInvocationContext<Method> test, ExtensionContext context)
            throws Throwable {
        invocation.skip();
        return (T) runCopy(test.getExecutable());
    }

    private static Object runCopy(Method original) throws Throwable {
        Planted planted = original.getAnnotation(Planted.class);
        boolean errorPoints = original.getDeclaringClass().isAnnotationPresent(WithErrorPoints.class);
        Sandbox sandbox = planted == null ? shared(errorPoints) : new Sandbox(planted.value(), errorPoints);
        Class<?> type = sandbox.loadClass(original.getDeclaringClass().getName());
        Constructor<?> constructor = type.getDeclaredConstructor();
        Method copy = type.getDeclaredMethod(original.getName());
        constructor.setAccessible(true);
        copy.setAccessible(true);
        try {
            return copy.invoke(constructor.newInstance());
        } catch (InvocationTargetException e) {
            throw e.getCause() == null ? e : e.getCause();
        }
    }

    private static synchronized Sandbox shared(boolean errorPoints) throws ClassNotFoundException {
        Sandbox sandbox = SHARED.get(errorPoints);
        if (sandbox == null) {
            sandbox = new Sandbox(null, errorPoints);
            SHARED.put(errorPoints, sandbox);
        }
        return sandbox;
    }
}
