from spack.package import conflicts, depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage


class Vrbea(CMakePackage, CudaPackage):
    """Fast estimation of exponential random graph models."""

    has_code = False  # there is no download: `spack develop` names a checkout
    version("0.2.0")

    variant("nccl", default=True, when="+cuda", description="Use NCCL between GPUs")
    conflicts("cuda_arch=none", when="+cuda", msg="Name the GPU, as in cuda_arch=80")
    conflicts("%gcc@:11", msg="vrbea needs g++ 12 or later")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")

    depends_on("cli11@2", type="build")
    depends_on("eigen@3.4", type="build")
    depends_on("expat")
    depends_on("fmt@9 +pic")
    depends_on("hdf5@1.10.2:1.14 ~mpi")
    depends_on("iconv")
    depends_on("kokkos@4 +pic +serial cxxstd=20")
    depends_on("libzip")
    depends_on("mpi")
    depends_on("nlohmann-json", type="build")
    depends_on("random123", type="build")
    depends_on("tomlplusplus")
    depends_on("utf8proc")
    depends_on("zlib-api")

    depends_on("kokkos ~cuda", when="~cuda")
    depends_on("openblas", when="~cuda")
    depends_on("cuda@12", when="+cuda")
    depends_on("kokkos +cuda +cuda_lambda +wrapper", when="+cuda")
    for arch in CudaPackage.cuda_arch_values:
        depends_on(f"kokkos cuda_arch={arch}", when=f"+cuda cuda_arch={arch}")
        depends_on(f"nccl@2.14: cuda_arch={arch}", when=f"+cuda +nccl cuda_arch={arch}")

    def cmake_args(self) -> list[str]:
        return [
            self.define("VRBEA_ARCH", ""),  # Spack's compiler wrapper names the target
            self.define("VRBEA_STATIC_HDF5", False),
            self.define("VRBEA_NCCL", self.spec.satisfies("+nccl")),
            self.define_from_variant("VRBEA_REQUIRE_GPU", "cuda"),
        ]
