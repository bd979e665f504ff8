"""Strang split-step with SciPy, as a careful user would write it. process.ts describes the protocol."""
import sys

import numpy as np
from scipy import fft

size, step = int(sys.argv[1]), float(sys.argv[2])
x = np.linspace(-8, 8, size, endpoint=False)
k = 2 * np.pi * fft.fftfreq(size, 16 / size)
flow = np.exp(-1j * step * (k[:, None] ** 2 + k**2))
u = (2 * np.exp(-(x[:, None] ** 2) - x**2)).astype(complex)
angle, spare, turn = np.empty(u.shape), np.empty(u.shape), np.empty_like(u)


def rotate(u, duration):
    np.add(np.square(u.real, out=angle), np.square(u.imag, out=spare), out=angle)
    np.multiply(angle, duration, out=angle)
    np.cos(angle, out=turn.real)
    np.sin(angle, out=turn.imag)
    u *= turn


for line in sys.stdin:
    steps = int(line)
    rotate(u, step / 2)
    for n in range(steps):
        u = fft.fft2(u, overwrite_x=True, workers=-1)
        u *= flow
        u = fft.ifft2(u, overwrite_x=True, workers=-1)
        rotate(u, step if n + 1 < steps else step / 2)
    centre = u[size // 2, size // 2]
    print(float(centre.real), float(centre.imag), flush=True)
