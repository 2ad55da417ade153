// The compiler checks an augmentation against the module that it extends. This file brings those modules
// in for our own build. It is not published, and users' compilers skip the ones that are not installed.
import 'fastify';
import 'hono';
