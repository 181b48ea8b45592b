// Reads JavaScript arguments. Every length is checked, since a kernel trusts its pointers.
#pragma once
#include <node_api.h>

#include <cstdint>
#include <stdexcept>
#include <vector>

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

struct Span {
  double* data;
  size_t length;
};

struct Value {
  napi_env env;
  napi_value value;

  Value operator[](const char* name) const {
    napi_value property;
    require(napi_get_named_property(env, value, name, &property) == napi_ok, "expected an object");
    return {env, property};
  }

  double number() const {
    double result;
    require(napi_get_value_double(env, value, &result) == napi_ok, "expected a number");
    return result;
  }

  size_t count(double least, double most) const {
    const double result = number();
    require(result >= least && result <= most, "a count is out of range");
    return result;
  }

  Span span() const {
    napi_typedarray_type type;
    Span result;
    void* data;
    require(napi_get_typedarray_info(env, value, &type, &result.length, &data, nullptr, nullptr) == napi_ok &&
                type == napi_float64_array,
            "expected a Float64Array");
    result.data = static_cast<double*>(data);
    return result;
  }

  double* doubles(size_t length) const {
    const Span result = span();
    require(result.length == length, "an array has the wrong length");
    return result.data;
  }

  std::vector<Value> items() const {
    uint32_t length;
    require(napi_get_array_length(env, value, &length) == napi_ok, "expected an array");
    std::vector<Value> result(length, *this);
    for (uint32_t i = 0; i < length; i++) napi_get_element(env, value, i, &result[i].value);
    return result;
  }

  std::vector<double*> vectors(size_t length) const {
    std::vector<double*> result;
    for (const Value& item : items()) result.push_back(item.doubles(length));
    return result;
  }
};
