{
  "target_defaults": {
    "cflags_cc": ["-O3", "-std=c++17", "-fno-math-errno", "-ffp-contract=fast", "-fvisibility=hidden", "-Wno-psabi"],
    "cflags_cc!": ["-fno-exceptions"],
    "xcode_settings": {
      "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
      "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
      "OTHER_CPLUSPLUSFLAGS": ["-O3", "-fno-math-errno", "-ffp-contract=fast"]
    }
  },
  "targets": [
    {
      "target_name": "ritzscape",
      "sources": ["src/addon.cc", "src/workspace.cc", "src/kernels.cc"],
      "defines": ["NAPI_VERSION=8", "KERNEL_TABLE=genericKernels"],
      "conditions": [
        ["target_arch=='x64'", { "defines": ["WITH_AVX"], "dependencies": ["avx2", "avx512"] }]
      ]
    }
  ],
  "conditions": [
    ["target_arch=='x64'", {
      "targets": [
        {
          "target_name": "avx2",
          "type": "static_library",
          "sources": ["src/kernels.cc"],
          "defines": ["KERNEL_TABLE=avx2Kernels"],
          "cflags_cc": ["-mavx2", "-mfma", "-mtune=haswell"],
          "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["-mavx2", "-mfma"] }
        },
        {
          "target_name": "avx512",
          "type": "static_library",
          "sources": ["src/kernels.cc"],
          "defines": ["KERNEL_TABLE=avx512Kernels"],
          "cflags_cc": ["-mavx512f", "-mavx512dq", "-mfma"],
          "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["-mavx512f", "-mavx512dq", "-mfma"] }
        }
      ]
    }]
  ]
}
