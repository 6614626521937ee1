// The least that a program which starts MPI must take: the yardstick for a small fit.

#include <mpi.h>

int main() {
  MPI_Init(nullptr, nullptr);
  MPI_Finalize();
}
