/* Strang split-step on FFTW with OpenMP, in f64. process.ts describes the protocol. */
#include <fftw3.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

/* The sines and cosines have loops of their own, so that the compiler calls their vector forms. */
static void rotate(fftw_complex *u, int size, int pitch, double duration) {
#pragma omp parallel for
  for (int row = 0; row < size; row++) {
    fftw_complex *line = u + (size_t)row * pitch;
    double angle[size], c[size], s[size];
    for (int n = 0; n < size; n++) angle[n] = duration * (line[n][0] * line[n][0] + line[n][1] * line[n][1]);
    for (int n = 0; n < size; n++) c[n] = cos(angle[n]);
    for (int n = 0; n < size; n++) s[n] = sin(angle[n]);
    for (int n = 0; n < size; n++) {
      double re = line[n][0], im = line[n][1];
      line[n][0] = re * c[n] - im * s[n];
      line[n][1] = re * s[n] + im * c[n];
    }
  }
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  /* Rows are padded, which keeps a column off one cache set. */
  int size = atoi(arguments[1]), pitch = size + 4, steps;
  double step = atof(arguments[2]);
  fftw_init_threads();
  fftw_plan_with_nthreads(omp_get_max_threads());
  fftw_complex *u = fftw_alloc_complex((size_t)size * pitch), *flow = fftw_alloc_complex(size);
  int shape[] = {size, size}, padded[] = {size, pitch};
  fftw_plan forward = fftw_plan_many_dft(2, shape, 1, u, padded, 1, 0, u, padded, 1, 0, FFTW_FORWARD, FFTW_MEASURE);
  fftw_plan inverse = fftw_plan_many_dft(2, shape, 1, u, padded, 1, 0, u, padded, 1, 0, FFTW_BACKWARD, FFTW_MEASURE);
  for (int row = 0; row < size; row++) {
    double k = M_PI / 8 * (2 * row < size ? row : row - size), y = 16.0 * row / size - 8;
    flow[row][0] = cos(step * k * k) / size;
    flow[row][1] = -sin(step * k * k) / size;
    for (int n = 0; n < size; n++) {
      double x = 16.0 * n / size - 8;
      u[row * pitch + n][0] = 2 * exp(-x * x - y * y);
      u[row * pitch + n][1] = 0;
    }
  }

  while (scanf("%d", &steps) == 1) {
    rotate(u, size, pitch, step / 2);
    for (int done = 1; done <= steps; done++) {
      fftw_execute(forward);
#pragma omp parallel for
      for (int row = 0; row < size; row++) {
        fftw_complex *line = u + (size_t)row * pitch;
        double a = flow[row][0], b = flow[row][1];
        for (int n = 0; n < size; n++) {
          double c = a * flow[n][0] - b * flow[n][1], s = a * flow[n][1] + b * flow[n][0];
          double re = line[n][0], im = line[n][1];
          line[n][0] = re * c - im * s;
          line[n][1] = re * s + im * c;
        }
      }
      fftw_execute(inverse);
      rotate(u, size, pitch, done < steps ? step : step / 2);
    }
    double *centre = u[size / 2 * pitch + size / 2];
    printf("%.17g %.17g\n", centre[0], centre[1]);
    fflush(stdout);
  }
  return 0;
}
