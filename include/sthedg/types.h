/** @file
 * Version, status codes, handles and the callback type.
 */
#ifndef STHEDG_TYPES_H
#define STHEDG_TYPES_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STHEDG_VERSION_MAJOR 1 /**< Programs keep working while this stays the same. */
#define STHEDG_VERSION_MINOR 1 /**< Grows when the API gains something. */
#define STHEDG_VERSION_PATCH 0 /**< Grows with corrections. */

/** Marks the functions that the shared library exports. */
#if defined(__GNUC__)
#define STHEDG_API __attribute__((visibility("default")))
#else
#define STHEDG_API
#endif

/** The outcome of a call. Later releases may add values. */
typedef enum sthedg_status {
  STHEDG_OK = 0,                /**< Success. */
  STHEDG_ERROR_ARGUMENT = 1,    /**< A value is null, out of range or at odds with another. */
  STHEDG_ERROR_ORDER = 2,       /**< The call is not allowed now. */
  STHEDG_ERROR_MEMORY = 3,      /**< An allocation failed. */
  STHEDG_ERROR_MESH = 4,        /**< The mesh is invalid or unfit for the request. */
  STHEDG_ERROR_CALLBACK = 5,    /**< A callback failed or gave a value that is not finite. */
  STHEDG_ERROR_CONVERGENCE = 6, /**< A step did not converge. A shorter one may. */
  STHEDG_ERROR_GEOMETRY = 7,    /**< The moved mesh is invalid. A shorter step may help. */
  STHEDG_ERROR_SOLVER = 8,      /**< PETSc, MPI, METIS or a linear solve failed. */
  STHEDG_ERROR_IO = 9,          /**< A file cannot be opened, read or written. */
  STHEDG_ERROR_FORMAT = 10,     /**< A file's content is corrupt, unsupported or mismatched. */
  STHEDG_ERROR_TOUCHING = 11    /**< The interface has met itself or a wall, and cannot go on. */
} sthedg_status;

/** The label of a cell. */
typedef enum sthedg_fluid {
  STHEDG_LIQUID = 0, /**< The lower fluid, or the only one. */
  STHEDG_GAS = 1     /**< The upper fluid. */
} sthedg_fluid;

typedef struct sthedg_context sthedg_context;   /**< Communicator, options and error message. */
typedef struct sthedg_mesh sthedg_mesh;         /**< Undisturbed triangle mesh. */
typedef struct sthedg_slab sthedg_slab;         /**< Moving space-time mesh and the clock. */
typedef struct sthedg_flow sthedg_flow;         /**< Two-fluid Navier-Stokes operator. */
typedef struct sthedg_levelset sthedg_levelset; /**< Level-set transport operator. */
typedef struct sthedg_mover sthedg_mover;       /**< Fits the mesh to the interface. */
typedef struct sthedg_vtk sthedg_vtk;           /**< Time series of VTK files. */

/** A field that the application supplies, evaluated on a batch of points.
 *
 * Each rank calls it for points of its own, so it must not communicate or call the library.
 *
 * @param count  Number of points.
 * @param x1,x2  `count` coordinates each.
 * @param t      `count` times: the points of a space-time cell do not share one.
 * @param fluid  The fluid of the cell that holds the points.
 * @param values Receives `count` values of a scalar field, or `2 * count` of a vector field with
 *               the two components of each point side by side.
 * @param user   The pointer given with the callback.
 * @return ::STHEDG_OK. Any other status, or a value that is not finite, makes the running call
 *         fail with ::STHEDG_ERROR_CALLBACK.
 */
typedef sthedg_status (*sthedg_field_fn)(int count, const double *x1, const double *x2,
                                         const double *t, sthedg_fluid fluid, double *values,
                                         void *user);

/** The version of the linked library, as "MAJOR.MINOR.PATCH". A static string. Local. */
STHEDG_API const char *sthedg_version(void);

/** The name of a status, such as "STHEDG_ERROR_MESH". A static string. Local. */
STHEDG_API const char *sthedg_status_name(sthedg_status status);

#ifdef __cplusplus
}
#endif

#endif
